"""What all layers share: errors, limits, results, searches, cubes, and the table of options."""
