"""Builds the index of a network, and carries it over to other costs and to fewer links."""
