import os

import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=60,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


def pytest_addoption(parser):
    parser.addoption("--quick", action="store_true", help="run one case of each test that is fast")


def pytest_collection_modifyitems(config, items):
    if config.getoption("--quick"):
        first_cases = {}
        for item in items:
            if not item.get_closest_marker("slow"):
                first_cases.setdefault((item.path, item.originalname), item)
        items[:] = first_cases.values()


def pytest_make_parametrize_id(val):
    """Keep a whole file out of a test's name, which Windows has to fit in a variable."""
    if isinstance(val, str | bytes) and len(val) > 80:
        return ascii(val[:60]).strip("b'")
    return None


@pytest.fixture(autouse=True)
def default_limits(monkeypatch):
    for variable in (
        "MRSBE_MAX_SIZE",
        "MRSBE_MAX_LINE",
        "MRSBE_MAX_STEPS",
        "NO_COLOR",
        "PYTHONIOENCODING",
        "GITHUB_WORKSPACE",
        "CI_PROJECT_DIR",
        "FORCE_COLOR",
    ):
        monkeypatch.delenv(variable, raising=False)


@pytest.fixture
def save(tmp_path, monkeypatch):
    """Writes a file into an empty working folder, and returns its short path."""
    monkeypatch.chdir(tmp_path)

    def write(data, name="cell.txt"):
        path = tmp_path / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(data.encode() if isinstance(data, str) else data)
        return name.replace("/", os.sep)

    return write


@pytest.fixture
def small_batches(monkeypatch):
    """So that small inputs take the branches that only large ones would."""
    monkeypatch.setattr("mrsbe_cli.arrays._SLICE_ROWS", 3)
    monkeypatch.setattr("mrsbe_cli.arrays._SMALL_TABLE", 0)
    monkeypatch.setattr("mrsbe_cli.parse.row_store._PENDING_ROWS", 5)
    monkeypatch.setattr("mrsbe_cli.rules.facts._ROWS_WITHOUT_THREADS", 3)
    monkeypatch.setattr("mrsbe_cli.schedule.holds._BATCH_STAYS", 2)
