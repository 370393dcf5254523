"""Runs jobs within their limits: in this process, in workers or on a cluster."""
