"""The fewest clauses and inequalities that allow just the possible differences of an S-box."""

import implicit_cover as ic

SBOX = [12, 5, 6, 11, 9, 0, 10, 13, 3, 14, 15, 8, 4, 7, 1, 2]  # that of the cipher PRESENT
BITS = 4

possible = {(x ^ y) << BITS | SBOX[x] ^ SBOX[y] for x in range(len(SBOX)) for y in range(len(SBOX))}
names = [f"{side}{bit}" for side in "ab" for bit in reversed(range(BITS))]
table = ic.logic.LogicFunction.from_minterms(names, possible, name="possible")

result = ic.logic.minimize(table, form="pos", time_limit=60)
print(f"{len(possible)} possible differences, {result.cost} clauses, {result.status}")
ic.write(result.cover, "-", "cnf")  # A path such as "sbox.cnf" or "sbox.lp" needs no format.
ic.write(result.cover, "-", "lp")
