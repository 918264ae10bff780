"""Everything that turns a user's file or range into numbers. What could be read in two ways is a question.

`files` gives rows of cells. `headers`, `units` and `cells` say what one text means, and `records` and `date_columns`
what a whole column does. On these stand `tables`, for tables, curves and scales, and `extracts`, for policies.
"""
