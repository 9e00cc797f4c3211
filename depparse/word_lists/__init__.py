"""What the rules know of particular words, as data. Nothing here is public.

`english` serves enhanced dependencies, triples and meanings alike. `languages` holds the few lists
that other languages have too. `tagsets` names the standard tags and relations.
"""
