"""Applies the rules to a file, and turns their faults into a verdict."""
