"""What encodings offer to the functions that take any problem."""

from implicit_cover.base.kind import Kind

ENCODINGS = Kind("encoding", {"Encoding": "pictures.draw_encoding"}, check="verdict.cost_of_answer")
