"""Results for a map or a navigation device."""
