"""The steps of a decoder on one sentence, as plain data for a trace or a page.

They are taken from the plain textbook versions, which end in the same trees as the kernels.
"""
