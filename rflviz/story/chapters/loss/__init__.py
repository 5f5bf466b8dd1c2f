"""How bad a static policy can get: the maps on which it loses, and a challenge to beat them."""
