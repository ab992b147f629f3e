"""From tables to what the planners take: a network, a project, courses, stops or queries."""
