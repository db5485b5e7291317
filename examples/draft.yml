# A quick draft: coarse grids and few trials.
grid: 3
trials: 64
