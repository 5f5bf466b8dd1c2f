"""The algorithms run in order on one instance, as a stream of improving answers."""
