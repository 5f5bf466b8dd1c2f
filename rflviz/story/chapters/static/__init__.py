"""The chapter on the static LP."""
