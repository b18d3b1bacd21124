"""What a contributor can get wrong in a new rule or cause."""

import pytest

from mrsbe_cli.causes.registry import Stage, cause
from mrsbe_cli.causes.rewrite import changed
from mrsbe_cli.files.source import Source
from mrsbe_cli.parse.parser import parse
from mrsbe_cli.rules.registry import rule
from tests.helpers import TINY, stream


def test_a_misspelt_symptom_is_refused():
    with pytest.raises(ValueError, match="a symptom of new: 'iv_count'"):
        cause("new", "", example="", stage=Stage.ROWS, symptoms=("iv_count",))


def test_a_misspelt_part_of_a_document_is_refused():
    with Source(stream(TINY)) as source, pytest.raises(ValueError, match="'colisions'"):
        changed(document := parse(source, 0), colisions=document.collisions)


@pytest.mark.parametrize(
    "option", [{"row": "egdes"}, {"needs": ("NODE",)}, {"sees": ("x",)}, {"severity": "warn"}]
)
def test_a_misspelt_option_of_a_rule_is_refused(option):
    with pytest.raises(ValueError, match="is none of"):
        rule("new", "", example="", **{"row": "edges"} | option)


def test_a_rule_must_name_its_row():
    with pytest.raises(ValueError, match="the row of new"):
        rule("new", "", example="")
