"""The largest input that is accepted. `docs/formats.md` lists these for users."""

MAX_FILE_BYTES = 2**30
"""Before and after decompression."""

MAX_VARIABLE = 2**31 - 1

MAX_TOTAL_COST = 2**124
"""The compiled engines add costs in 128 bits."""

MAX_DIGITS = 1000
"""Of any number in a file."""
