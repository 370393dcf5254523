from array import array

def incompatibility(
    count: int, states: array[int], targets: array[int], inputs: bytes, outputs: bytes, /
) -> bytes: ...
