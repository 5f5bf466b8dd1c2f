"""The entry for `streamlit run app.py`."""

from rflviz.web.page import show_page

show_page()
