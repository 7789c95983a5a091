"""The parts of `run`. Each yields ratios."""
