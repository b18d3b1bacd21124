"""`make bench`: times as ratios to yardsticks of the same run."""
