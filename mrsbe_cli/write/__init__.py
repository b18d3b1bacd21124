"""Writes instance data as text, JSON or CSV."""
