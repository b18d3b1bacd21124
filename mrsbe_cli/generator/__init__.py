"""Makes instances: a panel of tasks with robots around it."""
