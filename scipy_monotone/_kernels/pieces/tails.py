"""What a curve does beyond its knots."""

from enum import IntEnum, auto


class Tails(IntEnum):
    NAN = auto()
    POLYNOMIAL = auto()
    PERIODIC = auto()
    LINEAR = auto()
    CONSTANT = auto()


#: The tails that `PPoly` does not know.
STRAIGHT = (Tails.LINEAR, Tails.CONSTANT)
