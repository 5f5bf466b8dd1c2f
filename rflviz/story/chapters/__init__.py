"""One module for each argument of the story. Each turns results into steps."""
