"""The click layer: one module a command. Each imports its work only when it runs."""
