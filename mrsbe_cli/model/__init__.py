"""An instance as plain data, and what follows from it. It knows no file."""
