"""The network, its amounts and its change rules. Knows no file, no planner and no result."""
