"""A search that writes a proof for an outside checker, in VeriPB's format 3.0."""
