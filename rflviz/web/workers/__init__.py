"""Solver processes, shared fairly among all visitors."""
