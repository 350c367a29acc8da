"""The density of the relief from gravity stations."""
