"""Many files at once: which ones a command takes, with which settings, and on which cores."""
