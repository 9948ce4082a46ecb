"""Random durations, and the tallies of many runs: the machinery behind `simulate`."""
