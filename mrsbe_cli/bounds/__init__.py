"""Lower bounds on the makespan. `docs/schedules.md` gives each argument."""
