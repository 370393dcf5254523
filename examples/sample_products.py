"""Pairwise testing: few products that show each feasible pair of choices of features."""

import implicit_cover as ic

features = ["gui", "console", "themes", "plugins", "scripts", "sync"]
gui, console, themes, plugins, scripts, sync = range(1, 7)
rules = [[gui, console], [-gui, -console], [-themes, gui], [-scripts, plugins], [-sync, plugins]]
products = ic.implicit.Subsets.from_clauses(rules, features)
result = ic.solve(products.interaction_table(strength=2))
print(result.status, f"{result.cost} of {products.count} products")
for product in products.sets_in(result.selected):
    print(" ", *product)
