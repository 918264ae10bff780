"""A folder with its own Python, for users of Windows who have none and may install none."""
