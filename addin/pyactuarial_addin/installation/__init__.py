"""Installing the add-in in every spreadsheet program, and checking it there."""
