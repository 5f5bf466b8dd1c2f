"""Cells to a table, with a header and columns that can take roles."""
