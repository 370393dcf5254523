"""The commands. Each is a module here with a click `command`, which returns the exit code."""

IN_BATCHES = {
    "solve": None,
    "fsm": ".kiss2",
    "pla": ".pla",
    "gpi": ".pla",
    "encode": ".pla",
    "graph": None,
    "patterns": ".txt",
    "extract": ".json",
    "reduce": ".wcnf",
}
"""The commands that `batch` runs, each with the usual extension of what `--save` writes."""

SAVED_AS = {"fsm": dict.fromkeys((".kiss2", ".kiss"), ".kiss2")}
"""Where the extension of the input settles that of its answer."""

SAVED_BY_START = {"fsm": {b"digraph": ".dot", b"HOA:": ".hoa"}, "reduce": {b"*": ".opb"}}
"""The other formats that a command may choose for an answer, by how their text starts."""

SAVES_ONLY_WITH = {"gpi": "encodeable"}
"""The flag without which a command writes no answer."""

COMMANDS = (*IN_BATCHES, "check", "convert", "batch")
