"""Tells a table of tasks or courses from any other, and finds the cells by which its rows name each other."""
