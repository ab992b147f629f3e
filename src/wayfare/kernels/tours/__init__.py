"""The best order of stops: local search, a beam search and lower bounds."""
