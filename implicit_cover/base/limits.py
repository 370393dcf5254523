"""The largest input that is accepted. `docs/formats.md` lists these for users."""

MAX_FILE_BYTES = 2**30
"""Before and after decompression."""

MAX_VARIABLE = 2**31 - 1

MAX_TOTAL_COST = 2**124
"""The compiled engines add costs in 128 bits."""

MAX_DIGITS = 1000
"""Any number in a file may have this many digits."""

MAX_INTEGER_BITS = 64
"""The range of an integer in an LP or MPS file must fit these bits, since each is a column."""

MAX_LONE_VERTICES = 10**6
"""In a dominating-set file, each vertex that only the header tells of is a row and a column."""

MAX_WRITTEN_CELLS = 10**8
"""A CSV file spells out the empty cells too."""

MAX_TRANSITIONS = 20_000_000
"""A KISS2 row or a DOT edge for several states counts once for each of them."""

MAX_NESTING = 100
"""The subgraphs of a DOT file may lie this deep."""

MAX_MACHINE_SIGNALS = 10**6
"""The inputs, or the outputs, of a KISS2 file."""

MAX_CONTROLLER_WIRES = 500
"""The inputs and outputs of a controller together."""
