"""Checks of every input against the built-in Earth: its relief, its gravity field and the areas of its CRSs."""
