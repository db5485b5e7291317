"""The rounds at which notebooks of version 1.0 look at the mode."""

LOOKS = (1, 2, 3, 5, 10, 20, 30, 50, 100, 200, 300, 500, 1000, 2000, 3000, 5000, 10_000)
