"""A table to the distances between facilities and clients."""
