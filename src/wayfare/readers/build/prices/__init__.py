"""The measures of links and changes, and the cost among them."""
