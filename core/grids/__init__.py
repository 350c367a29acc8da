"""The grid type, and reading, writing, sampling and contouring it."""

INDEX_EVERY = 5
"""Every so many contours, one is an index line."""
