"""Reads a solver's schedule and checks it against an instance."""
