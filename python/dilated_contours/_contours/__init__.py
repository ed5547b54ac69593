"""The functions and flags that have the names and shapes of cv2."""
