"""Bytes to data and back. Private: `depparse` itself exports the readers and writers."""
