"""An explorer for robust facility location."""
