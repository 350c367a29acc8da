"""The toolbox group that a new user starts with."""
