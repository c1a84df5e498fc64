"""The newer lex orders of docs/orderings.md as trees of choices. Prints order_pins.slt.

A family is a function from a state to its next entries, in order, each with the state that
follows. Counting the leaves below each choice then finds the object at any rank.
"""

import json
from collections.abc import Callable, Iterator
from functools import cache
from itertools import combinations
from typing import Any

Items = tuple[int, ...]
Choices = Callable[..., Iterator[tuple[Any, tuple[Any, ...]]]]
END = (None, ())


def without(items: Items, taken: Items) -> Items:
    left = list(items)
    for item in taken:
        left.remove(item)
    return tuple(left)


def fewer(k: int | None) -> int | None:
    return None if k is None else k - 1


def groups(items: Items, sizes: Items) -> Iterator[Any]:
    if not items:
        yield END
    for size in sorted(set(sizes)):
        for others in combinations(items[1:], size - 1):
            group = items[:1] + others
            yield group, (without(items, group), without(sizes, (size,)))


def blocks(items: Items, k: int | None, previous: Items = ()) -> Iterator[Any]:
    if not items and not k:
        yield END
    if items and k != 0:
        tails = {c for size in range(len(items)) for c in combinations(items[1:], size)}
        for block in sorted(items[:1] + tail for tail in tails):
            if block >= previous:
                left = without(items, block)
                yield block, (left, fewer(k), block if items[0] in left else ())


def arrangements(items: Items, k: int) -> Iterator[Any]:
    if k == 0:
        yield END
    else:
        for item in sorted(set(items)):
            yield item, (without(items, (item,)), k - 1)


def sums(n: int, parts: Items, k: int | None, strict: bool, ordered: bool) -> Iterator[Any]:
    if n == 0 and not k:
        yield END
    elif k != 0:
        for part in sorted({p for p in parts if p <= n}):
            left = without(parts, (part,)) if strict else parts
            left = tuple(p for p in left if p <= n - part and (ordered or p <= part))
            yield part, (n - part, left, fewer(k), strict, ordered)


def circles(items: Items, is_started: bool = False) -> Iterator[Any]:
    if not items:
        yield END
    for item in items if is_started else items[:1]:
        yield item, (without(items, (item,)), True)


def brackets(to_open: int, depth: int = 0) -> Iterator[Any]:
    if to_open == depth == 0:
        yield END
    if to_open > 0:
        yield 0, (to_open - 1, depth + 1)
    if depth > 0:
        yield 1, (to_open, depth - 1)


def growth_strings(left: int, k: int | None, used: int = 0) -> Iterator[Any]:
    if left == 0 and k in (None, used):
        yield END
    for block in range(1, used + 2) if left > 0 else ():
        yield block, (left - 1, k, max(used, block))


def as_blocks(growth_string: list[int]) -> list[list[int]]:
    numbers = sorted(set(growth_string))
    return [[i for i, block in enumerate(growth_string, 1) if block == b] for b in numbers]


def least_rotations(n: int, k: int, is_aperiodic: bool, word: Items = ()) -> Iterator[Any]:
    if len(word) < k:
        for letter in range(word[0] if word else 1, n + 1):
            yield letter, (n, k, is_aperiodic, (*word, letter))
        return
    others = [word[i:] + word[:i] for i in range(1, k)]
    if word <= min(others) and not (is_aperiodic and word in others):
        yield END


@cache
def leaves(choices: Choices, state: tuple[Any, ...]) -> int:
    return sum(leaves(choices, after) if after else 1 for _, after in choices(*state))


def unrank(choices: Choices, state: tuple[Any, ...], rank: int) -> list[Any]:
    for entry, after in choices(*state):
        below = leaves(choices, after) if after else 1
        if rank < below:
            return [entry, *unrank(choices, after, rank)] if after else []
        rank -= below
    raise IndexError(rank)


def compact(value: object) -> str:
    return json.dumps(value, separators=(",", ":"))


def spell(*arguments: int | Items | None) -> str:
    given = (a for a in arguments if a is not None)
    return ", ".join(str(a) if isinstance(a, int) else f"'{compact(a)}'" for a in given)


def listed(source: int | Items) -> Items:
    return tuple(range(1, source + 1) if isinstance(source, int) else sorted(source))


def pin(
    prefix: str,
    arguments: str,
    choices: Choices,
    *state: object,
    written: Callable[[list[Any]], object] = list,
) -> None:
    count = leaves(choices, state)
    table = prefix.replace("perm", "permutation") + "s"
    ranks = sorted({(count - 1) * i // 7 for i in range(8)})
    print(f"\nquery T\nSELECT {prefix}_count({arguments}) || ''\n----\n{count}")
    print(f"\nquery TT\nSELECT value, {prefix}_lex_rank({arguments}, value) || ''")
    print(f"FROM {table}({arguments})\nWHERE rank IN ({', '.join(repr(str(r)) for r in ranks)})")
    print("----")
    for rank in ranks:
        print(compact(written(unrank(choices, state, rank))), rank)


def main() -> None:
    print("# Written by order_reference.py. Users store ranks, so these must never change.")
    for n, sizes in ((4, (3, 1)), (9, (2, 3, 4)), (12, (4, 4, 4)), (13, (3, 1, 3, 2, 2, 2))):
        pin("grouping", spell(n, sizes), groups, listed(n), sizes)
    pin("grouping", spell(11, 4), groups, listed(11), (3, 3, 3, 2))
    for items, length in (((1, 2, 2, 3), 2), ((1,) * 20 + (2,) * 15 + (3,) * 18 + (4,) * 3, 45)):
        pin("distinct_perm", spell(items, length), arrangements, items, length)
    for source in ((2, 2, 3, 5), (1, 1, 1, 1, 2, 3, 3, 3, 3, 4, 4), 9):
        for k in (None, 3):
            pin("distinct_set_partition", spell(source, k), blocks, listed(source), k)
    cases: dict[str, list[tuple[int, int | Items, int | None]]] = {
        "restricted_partition": [(100, (50, 1, 5, 10, 25), None), (60, 25, 8), (9, (0, 2, 3), 5)],
        "strict_partition": [(80, 80, None), (90, 40, 6), (20, (0, 0, 1, 1, 2, 5, 5, 7, 9), 5)],
        "restricted_composition": [(80, 6, None), (105, 6, 30), (100, (0, 5, 20, 40), 12)],
        "strict_composition": [(25, 25, None), (30, 15, 5), (14, (0, 1, 1, 2, 3, 3, 8), 5)],
    }
    for prefix, instances in cases.items():
        kind = ("strict_" in prefix, "composition" in prefix)
        for n, parts, k in instances:
            pin(prefix, spell(n, parts, k), sums, n, listed(parts), k, *kind)
    for n in (5, 13):
        pin("circular_perm", spell(n), circles, listed(n))
    for n, k in ((2, 12), (3, 8), (7, 4)):
        pin("necklace", spell(n, k), least_rotations, n, k, False)
        pin("lyndon_word", spell(n, k), least_rotations, n, k, True)
    for n in (4, 40):
        pin("dyck_word", spell(n), brackets, n)
    for n, k in ((5, None), (30, None), (12, 4)):
        pin("bin_packing", spell(n, k), growth_strings, n, k, written=as_blocks)


if __name__ == "__main__":
    main()
