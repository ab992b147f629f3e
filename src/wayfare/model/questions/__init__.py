"""What a question names: places, stops and rows of a batch."""
