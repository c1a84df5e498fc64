"""The shuffle of docs/shuffle-algorithm.md in plain integers. Prints shuffle_pins.slt."""

import json
from collections.abc import Callable, Iterator
from functools import partial
from math import factorial, prod

WORD = 2**64
SEEDS = [0, 1, -1, 2**63 - 1, -(2**63)]


def mix(z: int) -> int:
    z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9 % WORD
    z = (z ^ (z >> 27)) * 0x94D049BB133111EB % WORD
    return z ^ (z >> 31)


def stream(key: int, i: int) -> int:
    return mix((key + i * 0x9E3779B97F4A7C15) % WORD)


def words(x: int, bits: int) -> list[int]:
    return [x // WORD**j % WORD for j in range((bits + 63) // 64)]


def absorb(state: int, x: int, bits: int) -> int:
    for word in words(x, bits):
        state = mix(state ^ word)
    return state


def add(x: int, bits: int, hashed: int) -> int:
    total = 0
    for j, word in enumerate(words(x, bits)):
        total += (word + (stream(hashed, j) if j else hashed)) % WORD << 64 * j
    return total % (1 << bits)


def permute(key: int, x: int, bits: int) -> int:
    low_bits = bits // 2
    high_bits = bits - low_bits
    high, low = divmod(x, 1 << low_bits)
    for r in range(1, 13):
        if r % 2:
            high = add(high, high_bits, absorb(stream(key, r), low, low_bits))
        else:
            low = add(low, low_bits, absorb(stream(key, r), high, high_bits))
    return (high << low_bits) + low


def deal(key: int, count: int) -> list[int]:
    deck = [0] * count
    for i in range(count):
        j = stream(key, i + 1) % (i + 1)
        deck[i] = deck[j]
        deck[j] = i
    return deck


def shuffled(count: int, seed: int, position: int) -> int:
    """The lex rank of the member at this position."""
    bits = count.bit_length()
    key = absorb(stream(seed % WORD, 1), count, bits)
    if count <= 256:
        return deal(key, count)[position]
    rank = permute(key, position, bits)
    while rank >= count:
        rank = permute(key, rank, bits)
    return rank


def unrank_tuple(axes: list[int], rank: int) -> list[int]:
    return [rank // prod(axes[i + 1 :]) % axis + 1 for i, axis in enumerate(axes)]


def unrank_permutation(n: int, rank: int) -> list[int]:
    unused = list(range(1, n + 1))
    return [unused.pop(digit - 1) for digit in unrank_tuple(list(range(n, 0, -1)), rank)]


def compact(numbers: list[int]) -> str:
    return json.dumps(numbers, separators=(",", ":"))


def pins(call: str, count: int, unrank: Callable[[int], list[int]]) -> Iterator[str]:
    """Records for one family: from positions to values, then from a value to its position."""
    positions = range(count) if count <= 5 else [0, 1, count // 2, count - 1]
    ranks = ", ".join(f"'{position}'" for position in positions)
    yield f"# A count of {count.bit_length()} bits."
    for seed in SEEDS if count < WORD**3 else SEEDS[1:3]:
        table = f"{call}, 'shuffle', {seed})"
        values = [compact(unrank(shuffled(count, seed, position))) for position in positions]
        yield f"query T\nSELECT value FROM {table} WHERE rank IN ({ranks}) ORDER BY rank\n----"
        yield "\n".join(values) + "\n"
    yield f"query T\nSELECT rank || '' FROM {table} WHERE value = '{values[-1]}'\n----"
    yield f"{count - 1}\n"


def grids() -> Iterator[list[int]]:
    """Axes whose products lie on each side of every boundary in the algorithm."""
    for count in [1, 2, 3, 5, 255, 256, 257, 511, 512, 1000, 13983816]:
        yield [count]
    yield [7, 7, 73, 127, 337, 92737, 649657]  # 2^63 - 1
    yield [3, 5, 17, 257, 641, 65537, 6700417]  # 2^64 - 1
    for bits in [32, 63, 64, 127, 128, 129, 256]:
        whole, rest = divmod(bits - 16, 28)
        axes = [2**28] * whole + [2**rest]
        for last in [2**16 - 1, 2**16, 2**16 + 1]:
            yield [*axes, last]


def main() -> None:
    print("# Written by shuffle_reference.py. These values must never change.\n")
    for axes in grids():
        print(*pins(f"tuples('{compact(axes)}'", prod(axes), partial(unrank_tuple, axes)), sep="\n")
    for n in [20, 21, 52, 200]:
        print(*pins(f"permutations({n}", factorial(n), partial(unrank_permutation, n)), sep="\n")
    print("# The seed is 0 unless given.")
    print("query T\nSELECT value FROM permutations(9, 'shuffle') LIMIT 1\n----")
    print(compact(unrank_permutation(9, shuffled(factorial(9), 0, 0))))


if __name__ == "__main__":
    main()
