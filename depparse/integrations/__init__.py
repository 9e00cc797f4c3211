"""depparse inside other libraries, which find it through entry points, and `from_spacy`."""
