"""From a table to a checked result: options, workers, the pipeline and `auto`."""
