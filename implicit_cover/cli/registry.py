"""The commands. Each is a module here with a click `command`, which returns the exit code."""

IN_BATCHES = {
    "solve": None,
    "fsm": ".kiss2",
    "pla": ".pla",
    "gpi": ".pla",
    "encode": ".pla",
    "graph": None,
    "patterns": ".txt",
    "reduce": ".wcnf",
}
"""The commands that `batch` runs, each with the extension of the answer that `--save` writes."""

COMMANDS = (*IN_BATCHES, "check", "convert", "batch")
