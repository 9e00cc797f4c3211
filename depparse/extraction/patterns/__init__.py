"""Search in dependency graphs with Semgrex patterns: their syntax, matching, and output."""
