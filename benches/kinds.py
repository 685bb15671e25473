"""For each job kind: Singular's ways to the answer, and a form in which answers compare."""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction

from server import Json
from singular import Method

# Long answers are compared by their values at a point, modulo this prime.
PRIME = 536870909


@dataclass
class Kind:
    methods: Callable[[Json], list[Method]]
    answer: Callable[[Json, Json], object]


def probe(names: list[str]) -> dict[str, int]:
    return {name: pow(7, 1000 + 37 * i * i, PRIME) for i, name in enumerate(names)}


def value(polynomial: str, point: dict[str, int]) -> int:
    """The value of an expanded polynomial."""
    total = 0
    for term in filter(None, polynomial.replace("-", "+-").split("+")):
        product = -1 if term.startswith("-") else 1
        for factor in term.lstrip("-").split("*"):
            name, _, exponent = factor.partition("^")
            if name in point:
                product *= pow(point[name], int(exponent or 1), PRIME)
            else:
                number = Fraction(factor)
                product *= number.numerator * pow(number.denominator, -1, PRIME)
        total += product
    return total % PRIME


def values(polynomials: list[str], names: list[str]) -> list[int]:
    return sorted(value(polynomial, probe(names)) for polynomial in polynomials)


def standard_basis_methods(request: Json) -> list[Method]:
    names = request["variables"]
    tjurina = ", f" if request.get("ideal") == "tjurina" else ""
    setup = f"""
        LIB "modstd.lib";
        ring r = 0, ({",".join(reversed(names))}), ds; short = 0;
        poly f = {request["f"]}; ideal i = jacob(f){tjurina};
    """
    # The answer is the reduced basis, and Singular's local methods can leave tails unreduced.
    reduction = """
        attrib(g, "isSB", 1); ideal heads = simplify(simplify(lead(g), 1 + 4 + 32), 2);
        ideal basis = matrix(heads) - matrix(reduce(heads, g), 1, ncols(heads));
    """
    report = "for (int k = 1; k <= ncols(basis); k++) { string(basis[k]); }"
    calls = {
        "groebner HC": 'ideal g = groebner(i, "HC");',
        "groebner HC, redSB": 'option(redSB); option(redTail); ideal g = groebner(i, "HC");',
        "std": "ideal g = std(i);",
        "std, redSB": "option(redSB); option(redTail); ideal g = std(i);",
        "modStd": "ideal g = modStd(i, 0);",
    }
    return [
        Method(name, setup, call + reduction, report, lambda lines: values(lines, names))
        for name, call in calls.items()
    ]


KINDS = {
    "standard-basis": Kind(
        standard_basis_methods,
        lambda request, result: values(result["basis"], request["variables"]),
    ),
}
