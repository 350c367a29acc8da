"""The algorithms that make printed maps."""
