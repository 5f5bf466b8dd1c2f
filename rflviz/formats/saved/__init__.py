"""What rflviz itself writes, and must always open: instance files and links."""
