"""Recursion of any depth: a call is a generator that yields its own calls and gets their values."""

from collections.abc import Generator
from typing import Any, TypeAlias, TypeVar

Value = TypeVar("Value")
Call: TypeAlias = Generator[Any, Any, Value]


def evaluate(call: Call[Value]) -> Value:
    stack: list[Call[Any]] = [call]
    value: Any = None
    while stack:
        try:
            stack.append(stack[-1].send(value))
            value = None
        except StopIteration as returned:
            stack.pop()
            value = returned.value
    result: Value = value
    return result
