"""Solving the static LP at any size and within any time. The LP itself is in `paper`."""
