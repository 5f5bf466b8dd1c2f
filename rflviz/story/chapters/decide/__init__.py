"""Chapter 6: what to change, for people who have not seen the paper. No Greek letters here."""
