"""From the wording of a geological map to a density: its words, how they combine, and the tables of rocks."""
