"""Grids in the text formats of geodesy. ``formats.read_text_grid`` reads them all."""
