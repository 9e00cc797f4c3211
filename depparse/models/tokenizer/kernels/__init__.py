"""The tokenizer's stages as loops over arrays of integers, which run compiled or interpreted.

The features, their order and their hashes are part of the stored format.
"""
