"""`make bench`: whole-process times as ratios to a plain Python reader."""
