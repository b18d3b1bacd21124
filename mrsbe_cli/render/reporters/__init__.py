"""The output formats of `validate`. Each has a reporter in a module of its own."""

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
