"""What kind a file is, and what to tell a user who gives it to a command that cannot use it."""
