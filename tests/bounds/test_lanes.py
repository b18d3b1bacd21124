from itertools import pairwise, permutations

import numpy as np

from mrsbe_cli.bounds.lanes import Lanes, lanes_bound


def test_weights_close_most_of_the_gap_between_a_tree_and_the_best_lane():
    chance, gaps = np.random.default_rng(0), np.zeros(2)
    for _ in range(12):
        points = chance.integers(0, 1000, (8, 2))
        links = np.hypot(*(points[:, None] - points).T).round()
        ends = links[:1, 1:]
        best = min(
            sum(links[a, b] for a, b in pairwise([0, *order, 0]))
            for order in permutations(range(1, 8))
        )
        lanes = Lanes(np.zeros(7), links[1:, 1:], ends, ends)
        plain, weighted = lanes_bound(lanes, 0), lanes_bound(lanes, 60)
        assert plain <= weighted <= best
        gaps += best - plain, best - weighted
    assert gaps[1] < gaps[0] / 5
