"""Who works on a solve, and for how long: one list of subsolvers, and one loop."""
