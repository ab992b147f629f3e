"""GTFS Schedule: the timetables of public transport, as https://gtfs.org/documentation/schedule/reference/ has them."""
