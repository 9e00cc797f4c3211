"""The students: small networks, each of which parses a few languages."""
