"""Searches over where the robots stand: along given routes, or anywhere."""
