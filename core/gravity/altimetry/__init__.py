"""Gravity over lakes, from the slopes of their surface (Kingdon, chapter 7)."""
