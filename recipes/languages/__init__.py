"""The recipe of the bundled languages beside English. docs/languages.md describes it."""
