"""What every kernel uses: integer types, constants, adjacency arrays and priority queues."""
