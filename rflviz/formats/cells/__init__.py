"""What one cell says: a number, an angle, a shape or a known word."""
