"""A hybrid geoid: a geoid fitted to GNSS/levelling benchmarks."""
