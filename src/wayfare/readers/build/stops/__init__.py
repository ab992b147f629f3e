"""Tables of stops and of points."""
