"""The lambda terms that feature grammars and CCG build as meanings."""
