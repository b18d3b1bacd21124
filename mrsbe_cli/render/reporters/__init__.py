"""The output formats of `validate`. Each has a reporter in a module of its own."""

MOST_LISTED = {"gitlab": 500, "sarif": 500}
"""The findings of a file, in the formats that must not fold. Their readers compare two runs, and
would take a fault that was folded away for one that was repaired."""

REPORTERS = {
    "text": "text.TextReporter",
    "json": "json.JsonReporter",
    "concise": "concise.ConciseReporter",
    "github": "github.GithubReporter",
    "sarif": "sarif.SarifReporter",
    "junit": "junit.JunitReporter",
    "gitlab": "gitlab.GitlabReporter",
}
"""The choices of `--format`. Only the chosen module is imported, which keeps start-up short."""
