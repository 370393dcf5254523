"""Listed tables: the model, its checker, formats, reductions and pictures."""
