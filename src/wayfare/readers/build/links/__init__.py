"""Which rows are links, with their direction, mode and shape."""
