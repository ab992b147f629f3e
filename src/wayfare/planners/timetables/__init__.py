"""The trip questions, when they are asked with a time."""
