"""Instances, costs, bounds and the solver: what every other layer builds on."""
