"""Turns a table of tasks into a project, and a table of courses into a course list."""
