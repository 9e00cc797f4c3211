"""The commands that study a corpus and check its trees."""
