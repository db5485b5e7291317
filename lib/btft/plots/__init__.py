"""The book's figures. Needs matplotlib and Altair, from the extra `btft[book]`."""
