"""Gravity over lakes, from the slopes of their surface (Kingdon, chapter 7)."""

HEIGHT_REFERENCES = ("ellipsoid", "egm2008")
