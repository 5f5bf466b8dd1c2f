"""The Streamlit page, each visitor's state, and the worker processes."""
