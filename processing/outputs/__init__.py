"""From a run's Result to layers and files, with their styles and their provenance.

An algorithm declares a list of Outputs. Its Result holds the content of each, by the output's name:

    TableOutput     Table
    RasterOutput    Raster, a GridResult of the core, or WrittenRaster
    GridOutput      Raster or GridResult. Its contours are traced when it is written.
    SigmaOutput     The bands of standard deviations
    ReportOutput    Report
    SummaryOutput   Report
    FigureOutput    A function that draws the figure
    FileOutput      Nothing: the core has written the file
    NumberOutput    A number
    TextOutput      A text
"""

from .destinations import guard_files, guard_outputs, with_plain_destinations
from .documents import FigureOutput, Report, ReportOutput, SummaryOutput, figure_filter
from .provenance import ADDRESSES, CHOICES_TAG, ROLES_TAG, from_tag, plugin_version, raster_tags
from .rasters import GridOutput, Raster, RasterOutput, SigmaOutput, WrittenRaster, contour_interval, write_contours
from .result import FileOutput, NumberOutput, Output, Result, TextOutput, draft_path, target_path, write_result
from .styles import (
    Benchmarks,
    ContourLines,
    Exceedance,
    Graduated,
    Plain,
    Reliability,
    Style,
    Styler,
    graduated,
    has_own_colours,
    layer_name,
    mark_colours,
    with_unit,
)
from .tables import Table, TableOutput, columns_of, lines, outlines, points, polygons, wording_table, write_table_file
from .vector_files import new_field, new_fields, vector_writer

__all__ = [
    "ADDRESSES",
    "CHOICES_TAG",
    "ROLES_TAG",
    "Benchmarks",
    "ContourLines",
    "Exceedance",
    "FigureOutput",
    "FileOutput",
    "Graduated",
    "GridOutput",
    "NumberOutput",
    "Output",
    "Plain",
    "Raster",
    "RasterOutput",
    "Reliability",
    "Report",
    "ReportOutput",
    "Result",
    "SigmaOutput",
    "Style",
    "Styler",
    "SummaryOutput",
    "Table",
    "TableOutput",
    "TextOutput",
    "WrittenRaster",
    "columns_of",
    "contour_interval",
    "draft_path",
    "figure_filter",
    "from_tag",
    "graduated",
    "guard_files",
    "guard_outputs",
    "has_own_colours",
    "layer_name",
    "lines",
    "mark_colours",
    "new_field",
    "new_fields",
    "outlines",
    "plugin_version",
    "points",
    "polygons",
    "raster_tags",
    "target_path",
    "vector_writer",
    "with_plain_destinations",
    "with_unit",
    "wording_table",
    "write_contours",
    "write_result",
    "write_table_file",
]
