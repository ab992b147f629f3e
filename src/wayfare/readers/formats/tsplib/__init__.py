"""Tour benchmarks: TSPLIB, and pickup-and-delivery files."""
