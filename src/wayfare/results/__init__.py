"""The answers. Each knows its own figures, and none knows how it was found."""
