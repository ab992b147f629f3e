"""Questions of order without cycles: the longest trip, the critical path and the curriculum."""
