"""Compares solvers: pairs their schedules with instances, verifies each, and sums up the runs."""
