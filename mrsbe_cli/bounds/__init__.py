"""Lower bounds on the makespan. `docs/design.md` gives each argument."""
