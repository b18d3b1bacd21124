"""The output formats of `validate`. Each has a reporter class."""

MOST_LISTED = {"gitlab": 500, "sarif": 500}
"""The findings of a file, in the formats that must not fold. Their readers compare two runs, and
would take a fault that was folded away for one that was repaired."""

REPORTERS = {
    "text": "text.TextReporter",
    "json": "json.JsonReporter",
    "concise": "base.ConciseReporter",
    "github": "ci.GithubReporter",
    "sarif": "sarif.SarifReporter",
    "junit": "ci.JunitReporter",
    "gitlab": "ci.GitlabReporter",
}
"""The choices of `--format`. Only the chosen module is imported, which keeps start-up short."""
