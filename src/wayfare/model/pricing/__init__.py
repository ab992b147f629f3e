"""What links and changes cost, under each choice of cost."""
