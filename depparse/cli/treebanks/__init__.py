"""The commands that check, convert and score treebanks, and need no model."""
