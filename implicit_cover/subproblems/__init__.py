"""One search as many subproblems: on threads, on a Dask cluster, and across stopped runs."""
