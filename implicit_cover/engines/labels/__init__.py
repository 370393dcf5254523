"""The `labels` engine, and its formula."""
