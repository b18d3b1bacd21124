"""Which files a command works on, and with which settings."""
