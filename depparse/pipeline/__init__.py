"""The steps from sentences to trees, behind `depparse.Parser`. Nothing here is public."""
