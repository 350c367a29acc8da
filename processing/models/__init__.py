"""The toolbox group of global gravity models."""
