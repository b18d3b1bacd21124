"""The grammar of an instance file: from blocks of text to a `Document`."""
