"""Searches for orders, times and schedules, along given routes or with free routing."""
