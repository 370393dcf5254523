"""Run several engines on two kinds of table, and print one line for each run."""

import networkx

import implicit_cover as ic

tables = {
    "ladder": ic.graphs.dominating_set_table(networkx.ladder_graph(40)),
    "random": ic.graphs.vertex_cover_table(networkx.gnm_random_graph(30, 90, seed=1)),
}

for name, table in tables.items():
    for engine in ("auto", "branch", "cdcl", "sat", "mip", "path"):
        row = ic.solve(table, engine=engine, time_limit=2).to_row()
        print(f"{name:8}{engine:8}{row['status']:10}{row['cost']!s:6}{row['seconds']:.2f} s")
