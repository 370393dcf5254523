"""One checker for each kind of machine. They share only the models with the searches."""
