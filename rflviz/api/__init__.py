"""The functions and results that `import rflviz` offers, in ids and not in indices."""
