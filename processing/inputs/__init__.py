"""Parameters that algorithms share, and the way from layers to arrays."""
