"""The networks in PyTorch, their training and their export. Parsing imports none of this."""
