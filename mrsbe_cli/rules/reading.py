"""Rules whose faults the parser finds while it reads."""

from mrsbe_cli.files.spellings import CRLF, keep_lf_advice
from mrsbe_cli.findings.fault import Fault, Fix, either
from mrsbe_cli.findings.registry import Faults
from mrsbe_cli.findings.rule_names import RuleName
from mrsbe_cli.rules.facts import InstanceFacts
from mrsbe_cli.rules.registry import RULES, CheckName, rule

READING_RULES = (RuleName.SYNTAX, RuleName.HEADER, RuleName.SECTION)


def rules_that_lose_rows(facts: InstanceFacts) -> list[str]:
    """Name the broken rules that mean that part of this file is lost, so that `fmt` refuses it."""
    document = facts.document
    may_be_cut = document.unterminated or len(document.start_ends) < facts.graph.robots
    names = [*READING_RULES, RuleName.START_END] if may_be_cut else READING_RULES
    return [name for name in names if facts.breaks(RULES[name])]


def _with_fixes(facts: InstanceFacts, name: str) -> Faults:
    faults, copies = facts.document.faults, facts.document.copied_lines[name]
    for series in faults.series(name):
        is_copies = series.faults and next(iter(series.faults)).line == next(iter(copies), 0)
        yield series._replace(fix=Fix(True, delete=copies)) if is_copies else series


@rule("file-type", "The file is not an MRSBE instance.", example="Killed", row=None)
def file_type(facts: InstanceFacts) -> Faults:
    """The file is empty, binary, or text with no header and no section, such as the error message
    of a failed export. It gets this one finding and is read no further, so `--ignore` does not
    apply. If it is not meant as an instance, leave it out of a folder with `--exclude`, or with
    the setting `exclude`."""
    return ()  # Raised by `require_instance`, before there is a graph.


@rule(
    "unchecked",
    "An ignored fault kept other rules from checking the whole file.",
    example="ROBOT: 1 left   # with --ignore syntax, these edges belong to no robot",
    row=None,
)
def unchecked(facts: InstanceFacts) -> Faults:
    """Rules leave alone what another finding explains. If that finding is ignored, nobody has
    checked that part, so the file cannot be called valid. `--ignore` does not apply."""
    return ()  # Added by `validate`, which knows what ran.


@rule(
    "syntax",
    "A line does not fit its section.",
    example="11 9l6 5   # a letter l for a 1",
    row=CheckName.LAYOUT,
)
def syntax(facts: InstanceFacts) -> Faults:
    """A line has a field too many or too few, a word, a negative or fractional label or time, a
    number past 64 bits, or a coordinate that is not finite. `4000.0` is whole. `4,000` is
    refused, since it may mean 4 or 4000. A task that needs no enabler stands alone on its row; a 0
    there would mean robot 0's start."""
    return facts.document.faults.syntax_series()


@rule(
    "header",
    "A header field is missing, repeated or wrong.",
    example="ROBOTS: two",
    row=CheckName.LAYOUT,
)
def header(facts: InstanceFacts) -> Faults:
    """The header has each of NAME, VERTICES, ROBOTS, NODE_TYPE and EDGE_DATA_FORMAT once. NAME
    is not empty, VERTICES and ROBOTS are counts, ROBOTS is at least 1, and the last two have
    the values `V IV` and `ADJ_LIST`."""
    return _with_fixes(facts, RuleName.HEADER)


@rule(
    "section",
    "A section is missing, repeated or out of order, or the file is cut short.",
    example="COLLISION_DESCRIPTION_SECTION:\nSTART_END_DESCRIPTION_SECTION:   # ENABLER is missing",
    row=CheckName.LAYOUT,
)
def section(facts: InstanceFacts) -> Faults:
    """The sections NODE, EDGE, COLLISION, ENABLER and START_END each stand once, in that order.
    The collision and enabler sections may be empty, but their headings must be there."""
    return _with_fixes(facts, RuleName.SECTION)


@rule(
    "unknown-header",
    "A header field is not part of the format.",
    example="ROBOT_COUNT: 2",
    severity="warning",
    row=CheckName.LAYOUT,
)
def unknown_header(facts: InstanceFacts) -> Faults:
    """The field is ignored, and the finding names the nearest known one. `mrsbe fmt` drops the
    line as it drops a comment."""
    return facts.document.faults.series(RuleName.UNKNOWN_HEADER)


@rule(
    "non-canonical",
    "The file's spelling differs from the format author's.",
    example="node type : VIV",
    severity="warning",
    row=CheckName.LAYOUT,
)
def non_canonical(facts: InstanceFacts) -> Faults:
    """mrsbe reads tabs, CRLF, comments and many other forms. One finding a file lists them, and
    `mrsbe fmt` writes the author's spelling. His reader crashes on CRLF, on `ROBOT:0` or
    `VERTICES:7` with no space, and on a space behind the heading of the edges. It misreads a time
    such as `1e2`, and an enabler row that ends in a space. Compression is not counted as a
    spelling. Git for Windows checks text out with CRLF, unless .gitattributes has a line such as
    `*.txt text eol=lf`."""
    if not (spellings := facts.document.spellings):
        return
    message = f"the spelling differs from the format author's: {', '.join(spellings.in_order())}"
    help = "run `mrsbe fmt FILE -o OUT` to get the author's spelling"
    if rules_that_lose_rows(facts):
        help = "correct the errors first; the spelling can wait"
    if CRLF in spellings:
        message += "; his reader crashes on CRLF"
    if advice := keep_lf_advice(facts.document.path, spellings):
        help = either(help, advice)
    yield Fault(message, min(spellings.values()), (), help)
