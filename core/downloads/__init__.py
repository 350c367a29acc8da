"""Fetching DEMs, geoids and global models from public services, through one downloader."""

CREDITS_TAG = "credits"
"""A raster's tag, and a result's setting, for the notices of the data that went into it: one a line."""
