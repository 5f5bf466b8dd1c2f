"""The chapter on whole units."""
