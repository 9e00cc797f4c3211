"""A page that steps through a decoder or a CKY chart. It is given the steps, and parses nothing."""
