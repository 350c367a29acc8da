"""Constants, the normal gravity field, the permanent tide and the atmosphere."""
