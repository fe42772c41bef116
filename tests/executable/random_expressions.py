"""Random expressions with their values, which keep clear of kinks, jumps and the edges of domains."""

import math
import operator
import random
from collections.abc import Callable, Sequence
from dataclasses import dataclass

CLEARANCE = 0.1
LARGEST = 30.0


@dataclass
class Expression:
    text: str
    value: float


class TooClose(ValueError):
    pass


def clear(distance: float) -> float:
    if abs(distance) < CLEARANCE:
        raise TooClose
    return distance


def off_integer(value: float) -> float:
    clear(value - round(value))
    return value


def inside_unit(value: float) -> float:
    clear(abs(value) - 1)
    return value


def extreme(values: Sequence[float], sign: int) -> float:
    first, *others = sorted(values, key=lambda value: -sign * value)
    for other in others:
        clear(first - other)
    return first


UNARY: dict[int, Callable[[float], float]] = {
    13: lambda a: math.floor(off_integer(a)),
    14: lambda a: math.ceil(off_integer(a)),
    15: lambda a: abs(clear(a)),
    16: operator.neg,
    37: math.tanh,
    38: lambda a: math.sin(a) / clear(math.cos(a) / 4) / 4,
    39: lambda a: math.sqrt(clear(a)),
    40: math.sinh,
    41: math.sin,
    42: lambda a: math.log10(clear(a)),
    43: lambda a: math.log(clear(a)),
    44: math.exp,
    45: math.cosh,
    46: math.cos,
    47: lambda a: math.atanh(inside_unit(a)),
    49: math.atan,
    50: math.asinh,
    51: lambda a: math.asin(inside_unit(a)),
    52: lambda a: math.acosh(inside_unit(a)),
    53: lambda a: math.acos(inside_unit(a)),
}
BINARY: dict[int, Callable[[float, float], float]] = {
    0: operator.add,
    1: operator.sub,
    2: operator.mul,
    3: lambda a, b: a / clear(b),
    4: lambda a, b: a - b * math.trunc(off_integer(a / clear(b))),
    5: lambda a, b: math.exp(b * math.log(clear(a))),
    6: lambda a, b: max(0.0, clear(a - b)),
    48: lambda a, b: math.atan2(clear(a), b),
}
LISTS: dict[int, Callable[[Sequence[float]], float]] = {
    11: lambda values: extreme(values, -1),
    12: lambda values: extreme(values, 1),
    54: sum,
}
COMPARISONS = {22: operator.lt, 23: operator.le, 24: operator.eq, 28: operator.ge, 29: operator.gt, 30: operator.ne}
CONNECTIVES = {20: operator.or_, 21: operator.and_, 73: operator.eq}
QUANTIFIERS = {70: all, 71: any}
# Each compares a count of true conditions with its first operand.
COUNTS = {62: operator.ge, 63: operator.le, 66: operator.eq, 67: operator.lt, 68: operator.gt, 69: operator.ne}
CONSTANT_POWER, NOT, IF, PIECEWISE_LINEAR, IMPLIES = -5, 34, 35, 64, 72

VALUES = [*UNARY, *BINARY, *LISTS, CONSTANT_POWER, IF, PIECEWISE_LINEAR]
CONDITIONS = [*COMPARISONS, *CONNECTIVES, *QUANTIFIERS, *COUNTS, NOT, IMPLIES]


def joined(head: str, operands: Sequence[Expression], value: float) -> Expression:
    return Expression(" ".join([head, *(operand.text for operand in operands)]), value)


class Generator:
    def __init__(self, seed: int, point: list[float], operators: Sequence[int], exponents: Sequence[float]) -> None:
        self.dice = random.Random(seed)
        self.point = point
        self.operators = operators
        self.exponents = exponents

    def expression(self, depth: int, code: int | None = None) -> Expression:
        """With the operator at its root, if one is given."""
        while depth > 0:
            try:
                result = self.applied(self.pick(VALUES) if code is None else code, depth - 1)
                if abs(result.value) < LARGEST:
                    return result
            except (ValueError, OverflowError):
                pass
        if self.dice.random() < 0.2:
            number = round(self.dice.uniform(-2, 2), 2)
            return Expression(f"n{number}", number)
        j = self.dice.randrange(len(self.point))
        return Expression(f"v{j}", self.point[j])

    def pick(self, among: Sequence[int]) -> int:
        return self.dice.choice([code for code in among if code in self.operators])

    def applied(self, code: int, depth: int) -> Expression:
        def operands(count: int) -> list[Expression]:
            return [self.expression(self.dice.randint(0, depth)) for _ in range(count)]

        if code == IF or code in CONDITIONS:
            condition = self.condition(depth, None if code == IF else code)
            then, otherwise = operands(2)
            return joined("o35", [condition, then, otherwise], then.value if condition.value else otherwise.value)
        if code in LISTS:
            items = operands(self.dice.randint(3 if code == 54 else 2, 4))
            return joined(f"o{code} {len(items)}", items, LISTS[code]([item.value for item in items]))
        if code in BINARY:
            a, b = operands(2)
            return joined(f"o{code}", [a, b], BINARY[code](a.value, b.value))
        (a,) = operands(1)
        if code == CONSTANT_POWER:
            exponent = self.dice.choice(self.exponents)
            return Expression(f"o5 {a.text} n{exponent}", math.pow(clear(a.value), exponent))
        if code == PIECEWISE_LINEAR:
            low, high = self.dice.choice([(-1, -0.5), (-0.5, 1), (0, 0.5), (0.5, 1)])
            clear(a.value - low), clear(a.value - high)
            at_zero, here = (2 * x - 3 * max(0, x - low) + 1.5 * max(0, x - high) for x in (0, a.value))
            return joined(f"o64 3 n2 n{low} n-1 n{high} n0.5", [a], here - at_zero)
        return joined(f"o{code}", [a], UNARY[code](a.value))

    def condition(self, depth: int, code: int | None = None) -> Expression:
        code = self.pick(CONDITIONS if depth > 0 else list(COMPARISONS)) if code is None else code
        if code in COMPARISONS:
            a, b = self.expression(depth), self.expression(0)
            return joined(f"o{code}", [a, b], COMPARISONS[code](clear(a.value - b.value), 0))
        parts = [self.condition(max(0, depth - 1)) for _ in range(3)]
        first, second, third = truths = [bool(part.value) for part in parts]
        if code in CONNECTIVES:
            return joined(f"o{code}", parts[:2], CONNECTIVES[code](first, second))
        if code in QUANTIFIERS:
            return joined(f"o{code} 3", parts, QUANTIFIERS[code](truths))
        if code in COUNTS:
            limit = self.dice.randint(1, 2)
            return joined(f"o{code} n{limit} o59 3", parts, COUNTS[code](sum(truths), limit))
        return joined("o34", parts[:1], not first) if code == NOT else joined("o72", parts, second if first else third)
