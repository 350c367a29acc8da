"""The toolbox group for getting data in."""
