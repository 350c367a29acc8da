"""The way from arrays to layers and files, with their provenance and presentation."""
