"""The largest input that is accepted. `docs/formats.md` lists these for users."""

MAX_FILE_BYTES = 2**30
"""Before and after decompression."""

MAX_VARIABLE = 2**31 - 1

MAX_TOTAL_COST = 2**124
"""The compiled engines add costs in 128 bits."""

MAX_DIGITS = 1000
"""Of any number in a file."""

MAX_INTEGER_BITS = 64
"""Of the range of an integer in an LP or MPS file. Each bit is a column."""

MAX_LONE_VERTICES = 10**6
"""Of a dominating-set file. Each is a row and a column that only the header tells of."""

MAX_WRITTEN_CELLS = 10**8
"""Of a CSV file, which spells out the empty ones too."""

MAX_TRANSITIONS = 20_000_000
"""Of a KISS2 or DOT file, once each row or edge for several states is written out."""

MAX_NESTING = 100
"""Of the subgraphs of a DOT file."""

MAX_MACHINE_SIGNALS = 10**6
"""The inputs, or the outputs, of a KISS2 file."""

MAX_CONTROLLER_WIRES = 500
"""The inputs and outputs of a controller together."""
