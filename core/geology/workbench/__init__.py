"""The geologist's workbench: sections, plumblines, and a model whose effects follow its edits."""
