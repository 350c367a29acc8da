"""The toolbox group for getting data in, and maps out."""
