"""What all pictures and printed results share."""
