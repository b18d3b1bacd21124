"""From columns to bytes."""
