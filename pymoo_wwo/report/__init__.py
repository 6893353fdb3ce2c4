"""One offline HTML page on which to explore a front. The template and script lie beside this."""

from pymoo_wwo.report.page import write_report

__all__ = ["write_report"]
