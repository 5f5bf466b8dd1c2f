"""Results as steps to play: captions, map layers, charts and exports."""
