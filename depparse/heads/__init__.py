"""Head rules, and the conversion of constituency trees to dependencies."""

from depparse.heads.convert import lexicalize, to_dependencies
from depparse.heads.rules import HeadRules, load_rules

__all__ = ["HeadRules", "lexicalize", "load_rules", "to_dependencies"]
