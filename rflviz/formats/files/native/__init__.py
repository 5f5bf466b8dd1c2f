"""Compiled readers, run in a process of their own."""
