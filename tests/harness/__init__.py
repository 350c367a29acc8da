"""Plugins of pytest that the suite needs, and that check nothing themselves."""
