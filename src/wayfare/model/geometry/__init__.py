"""Points, the shapes of links, and lengths on the globe."""
