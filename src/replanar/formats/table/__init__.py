"""Edges one to a row: CSV in any dialect, and lists separated by white space."""

from replanar.formats.table.reader import parse
from replanar.formats.table.writer import render_csv, render_edge_list, report_losses

__all__ = ["parse", "render_csv", "render_edge_list", "report_losses"]
