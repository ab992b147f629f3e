"""Clock times, time zones, and when links run."""
