"""The parts of a printed page, and the styles of its layers."""
