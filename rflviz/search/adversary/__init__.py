"""The worst day against a given supply, with a proof."""
