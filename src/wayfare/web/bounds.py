"""What one request may take. The environment variable WAYFARE_MAX_<NAME> raises or lowers each limit."""

from wayfare.limits import Limit

UPLOAD_BYTES = Limit("UPLOAD_BYTES", 100 * 2**20, "bytes")
BODY_BYTES = Limit("BODY_BYTES", 2**20, "bytes")
CELLS = Limit("SERVED_CELLS", 1_000_000, "cells")
SECONDS = Limit("SERVED_SECONDS", 60, "seconds")
STOPS = Limit("SERVED_STOPS", 2_000, "stops")
ROUTES = Limit("SERVED_ROUTES", 100, "alternatives")
LABELS = Limit("SERVED_LABELS", 5_000_000, "labels")
TRANSFERS = Limit("SERVED_TRANSFERS", 5_000_000, "walks and transfers")
NETWORKS = Limit("SERVED_NETWORKS", 16, "uploaded networks")
LONG_JOBS = Limit("SERVED_JOBS", 8, "long questions at once")
