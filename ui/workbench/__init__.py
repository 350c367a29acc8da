"""The geologist's workbench: a live section that follows the layers being drawn."""
