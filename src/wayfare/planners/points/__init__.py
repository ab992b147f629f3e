"""Points in a question: where they join the network, and the question that follows."""
