"""The best supply, whole and fractional, between proven bounds."""
