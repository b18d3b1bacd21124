"""All that `validate` does: one file's report, its repair, and a run over many files.

The folder is not named `validate`, since that would hide the public function.
"""
