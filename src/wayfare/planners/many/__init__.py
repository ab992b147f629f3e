"""Many trips at once: matrices, batches and reach."""
