"""The public `Instance`: reading, building, questioning and comparing."""
