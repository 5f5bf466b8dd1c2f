"""What the paper leaves open: the adversary, the true optimum and a plan worth buying."""
