"""Finds a table of costs between places in a grid: its cells, and the names of its rows and columns."""
