"""The toolbox group of gravity and the geoid."""
