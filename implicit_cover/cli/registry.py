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

SAVED_AS = {
    "fsm": {
        **dict.fromkeys((".hoa", ".ehoa"), ".hoa"),
        **dict.fromkeys((".abbadingo", ".traces", ".trace"), ".dot"),
    }
}
"""Where the extension of an answer depends on that of the input."""

SAVES_ONLY_WITH = {"gpi": "encodeable"}
"""The flag without which a command writes no answer."""

COMMANDS = (*IN_BATCHES, "check", "convert", "batch")
