"""The quality of gravity stations, survey by survey: their positions against the DEM, their level against a model."""
