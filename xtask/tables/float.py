#!/usr/bin/env python3
"""Prints the tables of the elementary functions. It needs mpmath.

    python3 xtask/tables/float.py > stdlib/base/Gic/Float/Tables.hs
"""

import struct

from mpmath import atan, floor, log, mp, mpf, nint, pi, sinpi

mp.prec = 1600


def bits(x):
    return struct.pack(">d", float(x)).hex()


def split(x, unit=None):
    """The nearest double, or the nearest multiple of a unit, and the rest."""
    high = mpf(float(x)) if unit is None else nint(x / unit) * unit
    return [bits(high), bits(x - high)]


def logarithm(j):
    inverse = nint(256 / (1 + mpf(j) / 128)) / 256
    return [bits(inverse)] + split(-log(inverse), mpf(2) ** -42)


def table(name, comment, entries):
    words = [word for entry in entries for word in entry]
    rows = ["".join(words[i : i + 6]) for i in range(0, len(words), 6)]
    print(f"\n-- | {comment}\n{name} :: Bytes\n{name} = decodeTable (literalBytes")
    print('  "' + "\\\n  \\".join(rows) + '")')
    print(f"{{-# NOINLINE {name} #-}}")


print("""{-# LANGUAGE NoImplicitPrelude #-}

-- | The tables of the elementary functions, as the bits of doubles. Written by xtask/tables/float.py.
module Gic.Float.Tables (powerTable, logarithmTable, sineTable, turnTable, arcTangentTable) where

import Gic.Float.Pair
import Gic.Prim
import Gic.Types""")

table(
    "powerTable",
    "For j below 128: the nearest double to 2^(j / 128), and the rest.",
    (split(2 ** (mpf(j) / 128)) for j in range(128)),
)
table(
    "logarithmTable",
    "For j up to 128: c, the nearest 256th to 1 / (1 + j / 128); the nearest multiple of 2^-42 to\n"
    "-- -log c; and the rest of that.",
    (logarithm(j) for j in range(129)),
)
table(
    "sineTable",
    "For j below 128: the nearest multiple of 2^-26 to sin (j * pi / 64), and the rest.",
    (split(sinpi(mpf(j) / 64), mpf(2) ** -26) for j in range(128)),
)
table(
    "turnTable",
    "The words of 1 / (2 * pi), starting with the one before the point.",
    ([f"{int(floor(2 ** (64 * j) / (2 * pi))) % 2**64:016x}"] for j in range(21)),
)
table(
    "arcTangentTable",
    "For j up to 64: the nearest double to atan (j / 64), and the rest.",
    (split(atan(mpf(j) / 64)) for j in range(65)),
)
