"""From bytes to columns: source, blocks, lines, rows, document."""
