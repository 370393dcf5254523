"""Tables that are stated by rules on sets of named elements."""
