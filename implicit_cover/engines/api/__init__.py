"""The public questions about a table: one optimum, all optima, and prime implicants."""
