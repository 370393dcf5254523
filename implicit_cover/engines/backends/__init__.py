"""The SAT and LP solvers of other projects, as the engines use them."""
