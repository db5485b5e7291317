"""Running the chapters and building the site. Needs the extra `btft[book]`."""
