"""What a `.wayfare` file holds. Its reader and its writer share this."""
