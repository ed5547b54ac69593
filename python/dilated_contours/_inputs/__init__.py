"""Makes a Raster of each kind of input. Nothing here calls the extension."""
