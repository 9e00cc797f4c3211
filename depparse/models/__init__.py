"""What is learned. Private: users hold a `depparse.Parser`."""
