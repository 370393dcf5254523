"""What GPIs offer to the functions that take any problem."""

from implicit_cover.base.kind import Kind

GPIS = Kind("gpi", {"Selection": "pictures.draw_selection"})
