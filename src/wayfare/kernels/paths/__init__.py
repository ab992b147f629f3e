"""Searches on the graph itself: cheapest, constrained, alternative and longest paths, and arborescences."""
