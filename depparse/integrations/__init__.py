"""depparse inside other libraries. They find it through entry points, so nothing here is public."""
