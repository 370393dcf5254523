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

SAVED_AS = {"fsm": {".hoa": ".hoa", ".abbadingo": ".dot", ".traces": ".dot", ".trace": ".dot"}}
"""Where the extension of an answer depends on that of the input."""

COMMANDS = (*IN_BATCHES, "check", "convert", "batch")
