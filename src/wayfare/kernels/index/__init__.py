"""The contraction hierarchy: building it, laying it out and searching it."""
