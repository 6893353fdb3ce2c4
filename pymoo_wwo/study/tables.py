"""A summary table, in Markdown, CSV and LaTeX."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from pymoo_wwo.io.csv_text import csv_text

_LATEX = {"\\": "textbackslash", "~": "textasciitilde", "^": "textasciicircum"}
_LATEX |= {"<": "textless", ">": "textgreater", "|": "textbar"}


@dataclass(frozen=True)
class SummaryTable:
    """Rows under a header. If `more_is_better` is not None, each row's best value is bold."""

    title: str
    header: list[str]
    rows: list[list[Any]]
    more_is_better: bool | None = None

    def column(self, name: str) -> list[Any]:
        """The values under a heading."""
        return [row[self.header.index(name)] for row in self.rows]

    def csv(self) -> str:
        """The table as CSV, with all digits."""
        return csv_text(self.header, self.rows)

    def markdown(self) -> str:
        """The table in Markdown."""
        header, *rows = self._cells(_markdown_text, "**{}**")
        lines = [header, ["---"] * len(header), *rows]
        return "".join(f"| {' | '.join(line)} |\n" for line in lines)

    def latex(self) -> str:
        """The table as a LaTeX ``tabular``, which needs no package."""
        header, *rows = (
            " & ".join(row) + r" \\" for row in self._cells(_latex_text, r"\textbf{{{}}}")
        )
        begin = rf"\begin{{tabular}}{{l{'r' * (len(self.header) - 1)}}}"
        rule = r"\hline"
        return "\n".join([begin, rule, header, rule, *rows, rule, r"\end{tabular}", ""])

    def _cells(self, text: Callable[[str], str], bold: str) -> list[list[str]]:
        lines = [[text(heading) for heading in self.header]]
        for row in self.rows:
            numbers = [cell for cell in row if isinstance(cell, float)]
            choose = max if self.more_is_better else min
            best = None if self.more_is_better is None else choose(numbers, default=None)
            lines.append([_cell(cell, text, bold if cell == best else "{}") for cell in row])
        return lines

    def __str__(self) -> str:
        return self.markdown()

    def _repr_markdown_(self) -> str:
        return f"**{_markdown_text(self.title)}**\n\n{self.markdown()}"


def _cell(value: Any, text: Callable[[str], str], style: str) -> str:
    if value is None or value != value:
        return "-"
    if isinstance(value, float):
        return style.format(f"{value:.0f}" if abs(value) >= 1000 else f"{value:.3g}")
    return text(str(value))


def _markdown_text(text: str) -> str:
    return re.sub(r"([\\|*`$\[<&]|\b_|_\b)", r"\\\1", " ".join(text.split()))


def _latex_text(text: str) -> str:
    escaped = (
        rf"\{_LATEX[c]}{{}}" if c in _LATEX else f"\\{c}" if c in "&%$#_{}" else c for c in text
    )
    return "".join(escaped)
