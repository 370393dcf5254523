"""Build a small table, see why columns go, and solve it."""

import implicit_cover as ic

districts_by_site = {
    "bridge": ["docks", "market"],
    "castle": ["market", "old town"],
    "depot": ["old town", "park"],
    "school": ["park", "university"],
    "tower": ["university", "docks"],
    "quay": ["docks"],
    "hangar": ["airport"],
}
table = ic.Table.from_sets(districts_by_site, costs={"castle": 2, "hangar": 3})

for step in ic.reduce(table).steps:
    print(f"{step.rule}: removes {list(step.columns) or 'a row'}, because {step.reason}")

result = ic.solve(table)
print(result.status, result.cost, result.selected)
