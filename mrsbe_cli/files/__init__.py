"""Bytes in and out: archives, encodings, limits and safe replacement. It knows no grammar."""
