"""Extracts of policies, a row each under a header: the one reader behind valuations and experience studies."""
