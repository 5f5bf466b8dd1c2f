"""The recommendation beside what it replaces, for the screen, the report and the workbook."""
