"""Sets as arrays of 64-bit words, and random numbers from one such word."""

import numpy as np
from numpy.typing import NDArray

from ushape.search.kernels.jit import helper, lowest_bit

Bits = NDArray[np.uint64]
Ints = NDArray[np.int64]
Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]

ONE = np.uint64(1)


@lowest_bit
def lowest(word: np.uint64) -> int:
    """Return the number of the lowest bit that is set in a word."""
    return (int(word) & -int(word)).bit_length() - 1


@helper
def has(bits: Bits, member: int) -> bool:
    return bool(bits[np.uint64(member >> 6)] >> np.uint64(member & 63) & ONE)


@helper
def flip(bits: Bits, member: int) -> None:
    bits[np.uint64(member >> 6)] ^= ONE << np.uint64(member & 63)


@helper
def copy(target: Bits, source: Bits) -> None:
    for word in range(len(source)):
        target[word] = source[word]


@helper
def equal(a: Bits, b: Bits) -> bool:
    difference = np.uint64(0)
    for word in range(len(a)):
        difference |= a[word] ^ b[word]
    return not difference


@helper
def meet(a: Bits, b: Bits) -> bool:
    """Return whether two sets have a member in common."""
    common = np.uint64(0)
    for word in range(len(a)):
        common |= a[word] & b[word]
    return bool(common)


@helper
def any_between(bits: Bits, low: int, high: int) -> bool:
    """Return whether a set has a member from `low` to `high`, where 0 <= low <= high."""
    word = high >> 6
    found = bits[word] & (~np.uint64(0) >> np.uint64(63 - (high & 63)))
    while word > low >> 6:
        if found:
            return True
        word -= 1
        found = bits[word]
    return bool(found >> np.uint64(low & 63))


@helper
def add_shifted(target: Bits, source: Bits, shift: int) -> None:
    """Add to `target` every member of `source`, raised by `shift`."""
    words, up = shift >> 6, np.uint64(shift & 63)
    down = np.uint64(63) - up
    target[words] |= source[0] << up
    upper, current = target[words + 1 :], source[1:]
    for word in range(len(upper)):
        upper[word] |= current[word] << up | source[word] >> ONE >> down


@helper
def uniform(random: Bits) -> float:
    """Return a random number from 0 to below 1, by Marsaglia's xorshift on one word."""
    word = random[0]
    word ^= word << np.uint64(13)
    word ^= word >> np.uint64(7)
    word ^= word << np.uint64(17)
    random[0] = word
    return float(np.int64(word >> np.uint64(11))) * 2.0**-53
