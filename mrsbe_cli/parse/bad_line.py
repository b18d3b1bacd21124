"""The kinds of line that cannot be read, and the exception that carries such a line's fault."""

from enum import StrEnum

from mrsbe_cli.findings.fault import Fault, either

DELETE_THE_LINE = either(
    "if it is a remark, delete this line or start it with `#`",
    "if it stands for rows that were left out, restore them",
)


class BadLineKind(StrEnum):
    """Why a line cannot be read. Lines of one kind in one section form one series of faults.

    The values are part of the fingerprints in GitLab and SARIF reports, so they must not change.
    """

    # One word is wrong.
    NOT_A_NUMBER = "word"
    NEGATIVE = "negative"
    FRACTION = "fraction"
    UNROUNDED_TIME = "unrounded"
    TOO_LARGE = "large"
    NOT_FINITE = "coordinate"
    AMBIGUOUS_NUMBER = "ambiguous"
    CONTROL_CHARACTER = "control"
    # The row has a wrong shape, or stands in a wrong place.
    WIDTH = "width"
    V_WIDTH = "V width"
    NOT_V_OR_IV = "kind"
    MISPLACED_NODE = "node"
    # The line is no row.
    ROBOT_LINE = "robot"
    TEXT_AFTER_KEYWORD = "joined"
    NOT_A_FIELD = "header"
    OTHER_COMMENT_MARK = "comment"
    TEXT = "text"
    STRAY_HEADING = "stray"
    UNKNOWN_SECTION = "heading"
    EARLY_EOF = "eof"
    WORD_IN_ROUTE = "word in a route"
    # A spreadsheet or an array library has damaged it.
    QUOTE_IN_CELL = "quote"
    EMPTY_CELL = "empty"
    MIXED_SEPARATORS = "separators"
    DECIMAL_COMMAS = "commas"
    ERROR_VALUE = "error-value"
    ONE_OR_TWO_NUMBERS = "comma"
    PADDING = "padding"
    END_MARK = "end mark"

    @property
    def loses_a_row(self) -> bool:
        """Whether the line was a row of its section, which is now missing from the tables."""
        is_text = self in (BadLineKind.OTHER_COMMENT_MARK, BadLineKind.TEXT)
        return not (is_text or self.has_a_keyword or self == BadLineKind.AMBIGUOUS_NUMBER)

    @property
    def has_a_keyword(self) -> bool:
        return self in (BadLineKind.ROBOT_LINE, BadLineKind.TEXT_AFTER_KEYWORD)

    @property
    def has_wrong_width(self) -> bool:
        return self in (BadLineKind.WIDTH, BadLineKind.V_WIDTH)

    @property
    def has_unknown_word(self) -> bool:
        """Whether the line has a word that may be a misspelt keyword, a heading or plain text."""
        return self in (BadLineKind.NOT_A_NUMBER, BadLineKind.NOT_V_OR_IV, BadLineKind.NOT_A_FIELD)

    @property
    def may_fit_another_section(self) -> bool:
        is_misplaced = self in (
            BadLineKind.NOT_V_OR_IV,
            BadLineKind.ROBOT_LINE,
            BadLineKind.MISPLACED_NODE,
        )
        return is_misplaced or self.has_wrong_width

    @property
    def has_cells(self) -> bool:
        """Whether the line's words are separated by commas or semicolons."""
        return self in (
            BadLineKind.QUOTE_IN_CELL,
            BadLineKind.EMPTY_CELL,
            BadLineKind.MIXED_SEPARATORS,
            BadLineKind.DECIMAL_COMMAS,
            BadLineKind.ERROR_VALUE,
        )

    @property
    def is_reported_once(self) -> bool:
        """Whether all such lines have one cause, so that the first stands for them."""
        return self == BadLineKind.DECIMAL_COMMAS


class BadLine(Exception):
    """Carries the fault of a line up to the reader, which knows the line's number."""

    def __init__(self, kind: BadLineKind, message: str, field: int = 0, help: str = "") -> None:
        self.kind, self.field = kind, field
        self.fault = Fault(
            message, None, (field,), help, kind=kind, keeps_help=not kind.has_wrong_width
        )

    def on_line(self, line: int) -> Fault:
        return self.fault._replace(location=line)
