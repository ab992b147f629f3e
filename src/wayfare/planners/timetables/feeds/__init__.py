"""The search on a feed of public transport, with its walks."""
