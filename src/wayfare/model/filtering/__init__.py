"""Which links meet a condition or have a mode."""
