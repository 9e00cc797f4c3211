"""The models that come with the package, and the names that stand for them.

English has an archive of its own. In the others, one network serves several languages, and each
has a folder with its own manifest, tokenizer and last layers. The shared encoder has every
language. A student is a small network for a few of them, and is what parses those.

Nothing here is public: `depparse.load` and `depparse models` are the way in.
"""
