"""The recipes that rebuild the bundled models. Run one as ``python -m recipes.english``."""
