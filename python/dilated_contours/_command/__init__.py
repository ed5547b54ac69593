"""The dilated-contours command. It uses only the public names of the package."""
