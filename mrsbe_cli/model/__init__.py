"""What a document means: sizes, routes, enabling. It holds up under any fault in the rows."""
