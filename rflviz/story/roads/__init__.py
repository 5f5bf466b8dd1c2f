"""What a story needs on a road map: steps that follow the roads, and edits to them."""
