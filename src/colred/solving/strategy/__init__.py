"""Which engine works on which form of the problem, and for how long."""
