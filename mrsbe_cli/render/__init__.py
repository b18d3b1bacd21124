"""Shows results. Only this package and the commands print."""
