"""What policies are worth on the basis that is really expected: best estimates, profit tests and stresses."""
