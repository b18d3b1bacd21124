"""The words that stand for sets of nodes or robots in a query of `collide`."""

TASKS, MOVES, ALL = SET_WORDS = ("tasks", "moves", "all")
