"""GIS layers: lines as a network, and points as a table."""
