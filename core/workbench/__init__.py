"""The geologist's workbench: sections, plumblines, and a model whose effects follow its edits."""

REGIONALS = ("constant", "plane", "quadratic")
"""The regional fields that can be taken out of the stations, by their degree."""
