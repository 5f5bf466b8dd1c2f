"""Several tables and the user's options to one Instance."""
