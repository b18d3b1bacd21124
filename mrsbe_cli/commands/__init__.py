"""The click layer: one module a command. Only that of the command which runs is imported."""
