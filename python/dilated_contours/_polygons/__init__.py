"""polygonize in all its forms, and its result."""
