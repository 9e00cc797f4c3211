"""Feature grammars: context-free rules whose symbols are feature structures."""
