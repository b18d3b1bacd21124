"""The grammar of a line's words: comments, spaces, whole numbers and coordinates."""

import re
from math import isfinite

from mrsbe_cli.files import spellings
from mrsbe_cli.files.spellings import Spellings
from mrsbe_cli.parse.bad_line import BadLine, BadLineKind
from mrsbe_cli.text import quoted

LARGEST = 2**64 - 1
# Patterns that clean files never need are left to `re` to compile on first use.
DECIMAL = r"([+-]?)(?=[.,]?[0-9])([0-9]*)(?:([.,])([0-9]*))?(?:[eE]([+-]?[0-9]{1,6}))?"
_THOUSANDS = r"[+-]?[1-9][0-9]{0,2}[.,][0-9]{3}"
_BREAKS = "\v\f\x1c\x1d\x1e\x1f\x85\u2028\u2029"
_is_plain_decimal = re.compile(r"-?(?:0|[1-9][0-9]{0,99})(?:\.[0-9]+)?").fullmatch


def note_spacing(text: str, seen: Spellings, line: int) -> None:
    if "\t" in text:
        seen.note(spellings.TABS, line)
        text = text.replace("\t", " ")
    if not text.isprintable():
        plain = re.sub(r"\s", " ", text)
        if plain != text:
            seen.note(spellings.ODD_SPACES, line)
        text = plain
    if "  " in text or text.strip() != text:
        seen.note(spellings.EXTRA_SPACES, line)


def refuse_hidden_breaks(text: str) -> None:
    """A form feed or the like between two numbers may mean a space or a new line."""
    if not text.isprintable() and (found := re.search(f"[{_BREAKS}]", text.strip())):
        message = f"control character U+{ord(found[0]):04X} stands inside the line"
        field = len(text.strip()[: found.start()].split())
        raise BadLine(
            BadLineKind.CONTROL_CHARACTER, message, field, "replace it with a space or a line end"
        )


def whole_numbers(words: list[str], seen: Spellings, line: int, first_field: int = 0) -> list[int]:
    return [
        int(word)
        if word.isdigit() and word.isascii() and len(word) < 20 and (word[0] > "0" or word == "0")
        else _unusual_whole(word, seen, line, field)
        for field, word in enumerate(words, first_field)
    ]


def _unusual_whole(word: str, seen: Spellings, line: int, field: int) -> int:
    match = None if word.isalpha() else re.fullmatch(DECIMAL, word)
    if not match:
        raise _not_a_number(word, field)
    sign, before, mark, after, exponent = match.groups("")
    if sign == "-":
        help = "check it against your data, and write a number from 0 up"
        raise BadLine(BadLineKind.NEGATIVE, f"{quoted(word)} is negative", field, help)
    if mark == "," and could_be_thousands(word):
        raise ambiguous(word, field)
    digits = (before + after).rstrip("0")
    zeros = len(before) + int(exponent or 0) - len(digits) if digits else 0
    if zeros < 0:
        help = "write a whole number, with no thousands separator"
        raise BadLine(BadLineKind.FRACTION, f"{quoted(word)} is not a whole number", field, help)
    digits = digits.lstrip("0") or "0"
    if len(digits) + zeros > 20 or (value := int(digits) * 10**zeros) > LARGEST:
        help = f"check it against your data, and keep it up to {LARGEST}"
        raise BadLine(BadLineKind.TOO_LARGE, f"{quoted(word)} does not fit in 64 bits", field, help)
    if mark or exponent:
        seen.note(spellings.WHOLE_DECIMALS, line)
    _note_prefix(sign, before, seen, line)
    return int(value)


def coordinate(word: str, seen: Spellings, line: int, field: int) -> str:
    """The coordinate in the author's spelling, with its digits kept."""
    if _is_plain_decimal(word):
        return word
    if "\u2212" in word:
        seen.note(spellings.MINUS_SIGNS, line)
        word = word.replace("\u2212", "-")
    match = re.fullmatch(DECIMAL, word)
    if not match and word.lower().lstrip("+-") not in ("nan", "inf", "infinity"):
        raise _not_a_number(word, field)
    if not match or not isfinite(float(word.replace(",", "."))):
        message = f"coordinate {quoted(word)} is not a finite number"
        raise BadLine(
            BadLineKind.NOT_FINITE, message, field, "restore the node's position from your data"
        )
    sign, before, mark = match.group(1, 2, 3)
    if mark == ",":
        seen.note(spellings.DECIMAL_COMMAS, line)
    _note_prefix(sign, before, seen, line)
    rest = word[match.end(2) :].replace(",", ".")
    return sign.lstrip("+") + (before.lstrip("0") or before[:1]) + rest


def could_be_thousands(word: str) -> bool:
    return word[-4:-3] in (".", ",") and re.fullmatch(_THOUSANDS, word) is not None


def ambiguous(word: str, field: int) -> BadLine:
    joined = word[:-4] + word[-3:]
    decimal = f"{word[:-4]}.{word[-3:]}".rstrip("0").rstrip(".")
    message = f"{quoted(word)} is ambiguous: it may mean {joined} or {decimal}"
    return BadLine(
        BadLineKind.AMBIGUOUS_NUMBER,
        message,
        field,
        "write it with no thousands separator or comma",
    )


def _note_prefix(sign: str, before: str, seen: Spellings, line: int) -> None:
    if sign == "+":
        seen.note(spellings.PLUS_SIGNS, line)
    if len(before) > 1 and before[0] == "0":
        seen.note(spellings.LEADING_ZEROS, line)


def _not_a_number(word: str, field: int) -> BadLine:
    message, help = f"{quoted(word)} is not a number", "write a number in digits"
    if re.search("[\udc80-\udcff]", word):
        message, help = f"{quoted(word)} holds a byte that is not UTF-8", "save the file as UTF-8"
    elif not word.isascii():
        foreign = next(char for char in word if not char.isascii())
        message += f": it holds the character U+{ord(foreign):04X}"
        help = "retype the number"
    elif "," in word or ";" in word:
        help = "separate the fields with spaces"
    return BadLine(BadLineKind.NOT_A_NUMBER, message, field, help)


def check_width(
    words: list[str], width: int, what: str, layout: str, kind: BadLineKind = BadLineKind.WIDTH
) -> None:
    if len(words) != width:
        message = f"{what} has {width} fields, but this line has {len(words):,}"
        raise BadLine(kind, message, min(width, len(words)), f"write `{layout}`")


def is_text(content: str) -> bool:
    """Whether no word of a line is a number, and it is no row cut short or mistyped throughout."""
    words = re.findall(r"\w+", content)
    if any(word.isdigit() for word in words) or words in (["V"], ["IV"]):
        return False
    return not words or not all(word[0].isdigit() for word in words)
