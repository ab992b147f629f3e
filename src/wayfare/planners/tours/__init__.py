"""Trips whose order of stops is to be chosen."""
