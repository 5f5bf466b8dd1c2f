"""Workbooks, to one table a sheet."""
