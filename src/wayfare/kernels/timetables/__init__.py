"""Searches on a clock: priced labels on a table of departures, and rounds on the lines of a feed."""
