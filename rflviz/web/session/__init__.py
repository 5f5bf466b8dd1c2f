"""One visitor's map and results. Nothing here knows of Streamlit."""
