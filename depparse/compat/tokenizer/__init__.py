"""Runs the tokenizers that depparse 0.1 stored, whose weights are kept by the names of features.

Nothing trains them any more. Their features and the names of their fields are the stored format.
"""
