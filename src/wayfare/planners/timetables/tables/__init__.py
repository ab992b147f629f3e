"""The search on the schedule of a user's own table."""
