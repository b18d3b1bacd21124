import random

import pytest

from mrsbe_cli import verify
from tests.helpers import PARTIAL, generated, read, some_schedule, stream
from tests.solver_logs import logged


@pytest.mark.parametrize(
    "text", [PARTIAL, generated(4, 12), generated(3, 8), generated(2, 6)], ids="abcd"
)
@pytest.mark.parametrize("with_ivs", [True, False])
@pytest.mark.slow
def test_no_progress_log_makes_valid_routes_invalid(text, with_ivs):
    cell, chance = read(text), random.Random(len(text))
    routes = [[n for n, _ in own if with_ivs or n < cell.vertices] for own in some_schedule(text)]
    for length in [*range(1, 71)] * 6:
        verdict = verify(cell, stream(file := logged(routes, chance, length)))
        assert verdict.valid, (verdict.findings[0].message, file)
        assert not verdict.warnings or length <= 2 * sum(map(len, routes)), file
