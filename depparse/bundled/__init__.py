"""The models that come with the package, and the names that stand for them.

English has an archive of its own. The other languages share one, in which the network stands once
and each language has a folder with its own manifest, tokenizer and last layers.

Nothing here is public: `depparse.load` and `depparse models` are the way in.
"""
