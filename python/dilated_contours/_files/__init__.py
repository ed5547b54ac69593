"""Reads mask and label files. Nothing here needs the extension, so a sample can use it beside cv2 alone."""
