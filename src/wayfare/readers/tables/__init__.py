"""Tables and what their cells mean: layout, roles, numbers, dates and units."""
