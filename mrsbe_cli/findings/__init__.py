"""What a check finds, and how rules are declared and run. It knows no file and no format."""
