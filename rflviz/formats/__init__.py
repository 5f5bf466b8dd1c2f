"""Files and links, to and from an Instance."""
