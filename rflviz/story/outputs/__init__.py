"""What leaves the app: the exported page, the report, spreadsheets and notebook figures."""
