"""Features and kernels that describe a pair of entities to scikit-learn.

The public names are in `depparse.extraction`.
"""
