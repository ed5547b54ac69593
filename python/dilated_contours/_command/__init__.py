"""The dilated-contours command."""
