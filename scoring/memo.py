"""Dictionaries that fill themselves, for values that repeat on every QSO line."""

from collections.abc import Callable
from typing import Generic, TypeVar

Key = TypeVar("Key")
Value = TypeVar("Value")


class Memo(dict[Key, Value]):
    """Unlike `functools.cache`, its memory goes with its owner."""

    def __init__(self, compute: Callable[[Key], Value]) -> None:
        self.compute = compute

    def __missing__(self, key: Key) -> Value:
        value = self[key] = self.compute(key)
        return value

    def each(self, keys: list[Key]) -> list[Value]:
        """Several times quicker than a subscript for each key, most of all if they are all the same."""
        if keys and keys[0] == keys[-1] and keys.count(keys[0]) == len(keys):
            return [self[keys[0]]] * len(keys)
        return list(map(self.__getitem__, keys))


class RowMemo(Generic[Value]):
    """For values that depend on several columns of words, of which usually just one varies."""

    def __init__(self, compute: Callable[[tuple[str, ...]], Value]) -> None:
        self.rows = Memo(compute)
        self.frames: Memo[tuple[tuple[str, ...], tuple[str, ...]], Memo[str, Value]] = Memo(
            lambda around: Memo(lambda word: self.rows[(*around[0], word, *around[1])])
        )

    def each(self, *columns: list[str]) -> list[Value]:
        varying = [at for at, column in enumerate(columns) if column != column[:1] * len(column)]
        if len(varying) != 1:
            return self.rows.each(list(zip(*columns, strict=True)))
        at, first = varying[0], tuple(column[0] for column in columns)
        return self.frames[first[:at], first[at + 1 :]].each(columns[at])
