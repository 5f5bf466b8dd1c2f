"""The examples that ship, and seeded maps."""
