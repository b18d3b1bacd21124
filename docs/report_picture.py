"""Draws the README's picture from a real report. Usage: make docs"""

import io
import os
from contextlib import chdir, redirect_stdout
from pathlib import Path

from rich.console import Console
from rich.terminal_theme import MONOKAI
from rich.text import Text

from mrsbe_cli.commands.group import cli

PICTURE = Path(__file__).with_name("report.svg")
SAMPLES = Path(__file__).parent.parent / "sample_instances"
COMMAND = ("validate", "broken/reversed_collision.txt")
_COLUMNS = 80
# rich's own frame would load a font from the network.
_FRAME = """\
<svg viewBox="0 0 {width} {height}" width="760" xmlns="http://www.w3.org/2000/svg">
<style>
.{unique_id}-matrix {{ font: {char_height}px "DejaVu Sans Mono", Menlo, Consolas, monospace }}
.{unique_id}-title {{ font: bold 18px sans-serif }}
{styles}
</style>
<defs>{lines}</defs>
{chrome}
<g transform="translate({terminal_x}, {terminal_y})" class="{unique_id}-matrix">{matrix}</g>
</svg>
"""


class _Terminal(io.StringIO):
    def isatty(self) -> bool:
        return True


def coloured_report() -> str:
    """Run the command as a colour terminal of 80 columns would."""
    os.environ.update(COLUMNS=str(_COLUMNS), TERM="xterm-256color", COLORTERM="", NO_COLOR="")
    with chdir(SAMPLES), redirect_stdout(_Terminal()) as terminal:
        cli(COMMAND, standalone_mode=False)
    return terminal.getvalue()


def picture() -> str:
    console = Console(record=True, width=_COLUMNS, file=io.StringIO())
    console.print(Text(f"$ mrsbe {' '.join(COMMAND)}"))
    console.print(Text.from_ansi(coloured_report().rstrip()))
    return console.export_svg(title="", theme=MONOKAI, code_format=_FRAME, unique_id="report")


if __name__ == "__main__":
    PICTURE.write_text(picture(), "utf-8", newline="\n")
