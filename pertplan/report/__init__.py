"""Results for people: a workbook, a web page, and terminal tables."""

from pertplan.report.write import write_report

__all__ = ["write_report"]
