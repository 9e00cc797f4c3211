"""The commands whose records need more code than belongs beside their flags."""
