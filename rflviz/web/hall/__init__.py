"""Serving many pages at once: all that does not go through a run of Streamlit's script."""
