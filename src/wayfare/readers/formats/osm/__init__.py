"""OpenStreetMap extracts, as the streets that a car, a bicycle or a walker may use."""
