"""What listed tables offer to the functions that take any problem."""

from implicit_cover.base.kind import Evidence, Format, Kind

_HERE = "implicit_cover.tables.formats"
_WCNF = rb"p\s+wcnf\b|(h|[\d.]+)([ \t]+-?\d+)*[ \t]+0\b"
_OPB = rb"\*\s*#variable=|(min|max|soft)\s*:|[^\n=]{0,999}=[ \t]*[-+]?[ \t]*\d+[ \t]*;"

FORMATS = (
    Format("cnf", f"{_HERE}.cnf", (".cnf", ".dimacs"), rb"p\s+cnf\b"),
    Format("wcnf", f"{_HERE}.wcnf", (".wcnf",), _WCNF),
    Format("pace", f"{_HERE}.pace", (".hgr", ".gr"), rb"p\s+[hd]s\b"),
    Format("mps", f"{_HERE}.mps", (".mps",), rb"ENDATA\s*$", Evidence.HINT),
    Format("lp", f"{_HERE}.lp", (".lp",), rb"End\s*$", Evidence.HINT),
    Format("opb", f"{_HERE}.opb", (".opb", ".wbo", ".pb"), _OPB, Evidence.HINT),
    Format("scp", f"{_HERE}.scp", (".scp",), rb"\d", Evidence.HINT),
    Format("rail", f"{_HERE}.rail", (".rail",), rb"\d", Evidence.HINT),
    Format(
        "csv", f"{_HERE}.csv", (".csv", ".tsv"), rb"[^\n,;|\t]{0,999}[,;|\t]", Evidence.PUNCTUATION
    ),
)

TABLES = Kind(
    "tables",
    {"Table": "pictures.draw_table"},
    answered="Table",
    formats=FORMATS,
    check="verdict.cost_of_answer",
    reduce=("table.Table", "reduced_table.ListedReduction"),
    command="solve",
)
