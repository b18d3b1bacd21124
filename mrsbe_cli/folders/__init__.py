"""Finds the files that a command takes: it searches folders, and applies patterns."""
