"""One module or folder for each format. Each gives tables, or a finished network."""
