"""A table to facilities and clients."""
