"""Where places are drawn, and the land around them."""
