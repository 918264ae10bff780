"""Workbooks on disk: the templates that come with the package, and the folder of the user's own."""
