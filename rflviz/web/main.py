"""The script that `rflviz app` gives to Streamlit."""

from rflviz.web.page import show_page

show_page()
