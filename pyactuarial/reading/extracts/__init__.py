"""Extracts of policies, read alike for a valuation and for a study.

`sources` opens a file, and `layout` settles once which column is which: `matching` goes by the user's `hints`, by the
headers in `columns`, and by the `contents`. A `reader` then reads each batch, with `faults` for the rows that have no
value and `doubts` for what was not understood.
"""
