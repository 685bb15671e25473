"""Integers of any length as text. `int` and `str` refuse more than 4,300 digits."""

from decimal import Decimal
from fractions import Fraction


def read_integer(digits: str) -> int:
    return int(Decimal(digits))


def read_fraction(text: str) -> Fraction:
    return Fraction(*map(read_integer, text.split("/")))


def write_fraction(numerator: int, denominator: int) -> str:
    above = str(Decimal(numerator))
    return above if denominator == 1 else f"{above}/{Decimal(denominator)}"
