"""Recognises the few bytes that a failed download or checkout leaves in a file's place."""

import re

SERVER_ERROR = "a web server's error message"
ANNEX_POINTER, LINK_AS_TEXT = "a git-annex pointer", "a symbolic link that was checked out as text"
HELP = {
    SERVER_ERROR: "check the address, and download the file again",
    ANNEX_POINTER: "fetch the file itself with `git annex get`",
    LINK_AS_TEXT: "set `git config core.symlinks true` and check it out again, or copy its target",
}
_LONGEST = 4096
_ERRORS_WITHOUT_A_CODE = r"(?:\w+ )?not found|forbidden|unauthorized|access denied"
_JSON_ERROR = r'\{\s*"(?:message|error|detail)"\s*:\s*"([^"]*)"'
_LINK = r"(?i)\.{0,2}/.+[^/]|[^\s:]+\.(txt|mrsbe|gz|xz|bz2)"


def placeholder_kind(head: bytes) -> str | None:
    """Say what a short file is, if it is one of these and not a note or a list of names."""
    if len(head) > _LONGEST:
        return None
    text = head.decode(errors="replace")
    if re.match(r"(/|(\.\./)*\.git/)annex/objects/", text):
        return ANNEX_POINTER
    if text.isprintable() and re.fullmatch(_LINK, text):  # A link's target has no line end.
        return LINK_AS_TEXT
    in_json = re.match(_JSON_ERROR, text)
    return SERVER_ERROR if _is_server_error(in_json[1] if in_json else text.strip()) else None


def _is_server_error(text: str) -> bool:
    from http import HTTPStatus

    phrases = "|".join(re.escape(status.phrase) for status in HTTPStatus if status >= 400)
    with_code = rf"[45]\d\d\W*({phrases}|{_ERRORS_WITHOUT_A_CODE}|invalid request)"
    pattern = rf"(?i)(HTTP\S* )?(error\W*)?({with_code}|{_ERRORS_WITHOUT_A_CODE})\W*"
    return re.fullmatch(rf"{pattern}|error code: [0-9]+", text.partition("\n")[0]) is not None
