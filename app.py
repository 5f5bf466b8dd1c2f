"""The entry for `streamlit run app.py`."""

import streamlit as st

from rflviz.web.page import show_page
from rflviz.web.server import prepare_server

# Streamlit imports this file once to get the server, and runs it as a script to draw the page.
if __name__ == "__main__":
    show_page()
else:
    app = st.App(__file__, **prepare_server())
