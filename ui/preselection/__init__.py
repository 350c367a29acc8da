"""Dialogs that start right: the likely layers and fields are chosen. Scripts never pass through here."""
