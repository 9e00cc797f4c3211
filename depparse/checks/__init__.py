"""A treebank's faults and likely slips, for `depparse.check` and for training.

`faults` are sure, and `names` and `repeats` find what is only suspect. Whether the annotation
follows UD's guidelines is a matter for UD's own validator.
"""
