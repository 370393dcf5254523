"""Controllers: machines that allow sets of outputs, each with its own next state."""
