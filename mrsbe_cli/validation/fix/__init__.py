"""Applies the edits that rules return, to a file or as a diff."""
