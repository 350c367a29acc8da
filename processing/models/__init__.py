"""The toolbox group of global geopotential models."""
