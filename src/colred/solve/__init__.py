"""Engine choice, objective search, limits and checkpoints."""
