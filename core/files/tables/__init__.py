"""Tables of points, as people really have them."""
