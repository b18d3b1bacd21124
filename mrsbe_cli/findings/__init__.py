"""The records of faults and findings, and how rules are declared and run."""
