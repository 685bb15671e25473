"""From Python's, SymPy's and Sage's values to a request's JSON. Neither library is imported."""

import math
import numbers
import re
from collections.abc import Iterable, Mapping
from collections.abc import Set as AbstractSet
from fractions import Fraction
from typing import Any, Protocol, TypeAlias

from .errors import Error
from .integers import write_fraction
from .polynomial import Polynomial


class SympyValue(Protocol):
    @property
    def free_symbols(self) -> Any: ...


class SageValue(Protocol):
    def parent(self) -> Any: ...


Formula: TypeAlias = str | int | Fraction | Polynomial | SympyValue | SageValue
Formulas: TypeAlias = Formula | Iterable[Formula]
Point: TypeAlias = str | Iterable[Formula] | Mapping[Any, Formula]

FORMULA_ROLES = {"function", "jacobian", "polynomial"}
LIST_ROLES = {"generators", "factors", "polynomials", "conditions", "variables", "parameters"}
# Their entries are matched by position.
ORDERED_ROLES = {"centre", "point", "weights", "factors"}
# A float is taken for exact if it is a multiple of one over this, and not too large to tell.
FLOAT_DENOMINATOR = 1024
LARGEST_FLOAT = 1e9
# The engine takes these for variables without being told.
PLAIN_NAME = re.compile(r"[a-hj-zA-HJ-Z]")


def is_from(library: str, value: object) -> bool:
    return any(base.__module__.split(".")[0] == library for base in type(value).__mro__)


def is_sage_ideal(value: object) -> bool:
    return is_from("sage", value) and hasattr(value, "ring") and hasattr(value, "gens")


def is_sympy_ring_element(value: object) -> bool:
    return is_from("sympy", value) and isinstance(value, dict) and hasattr(value, "ring")


def is_collection(value: object) -> bool:
    """Sage's values and those of `sympy.ring` can be iterated over, but are one thing."""
    if is_from("sage", value):
        return isinstance(value, list | tuple) or is_sage(value, "FreeModuleElement")
    if is_from("sympy", value) and getattr(value, "is_Matrix", False):
        return True
    is_one = isinstance(value, str | bytes) or is_sympy_ring_element(value)
    return isinstance(value, Iterable) and not is_one


def natural_order(name: str) -> list[str | int]:
    return [int(part) if part.isdigit() else part for part in re.split(r"(\d+)", name)]


class RequestWriter:
    """Writes one request, and notes the ring that its values live in."""

    def __init__(self, roles: Mapping[str, str]) -> None:
        self.roles = roles
        self.field = ""
        # SymPy's, by name.
        self.symbols: dict[str, Any] = {}
        # The fields that a Sage ring or a SymPy `Poly` implies.
        self.ring: dict[str, Any] = {}

    def request(self, keywords: Mapping[str, Any]) -> dict[str, Any]:
        request = self.fields(keywords)
        for field, implied in self.ring.items():
            if field == "characteristic" and str(request.get(field, implied)) != str(implied):
                raise self.refusal(f"its ring has characteristic {implied}")
            if field != "variables":
                request.setdefault(field, implied)
        if "variables" not in request and (variables := self.variables(request)):
            request["variables"] = variables
        return request

    def variables(self, request: Mapping[str, Any]) -> list[str]:
        """Empty where the engine finds them by itself."""
        names = self.ring.get("variables")
        if names is None and all(map(PLAIN_NAME.fullmatch, self.symbols)):
            return []
        others: list[str] = []
        for field in ("parameters", "algebraic_numbers"):
            given = request.get(field, [])
            others += re.findall(r"\w+", given) if isinstance(given, str) else given
        names = names or sorted(self.symbols, key=natural_order)
        return [name for name in names if name not in others]

    def refusal(self, why: str) -> Error:
        return Error("invalid_request", f"{self.field}: {why}", self.field)

    def fields(self, keywords: Mapping[str, Any]) -> dict[str, Any]:
        written = {}
        for field, value in keywords.items():
            if value is not None:
                self.field = field
                written[field] = self.value(self.roles.get(field, ""), value)
        return written

    def value(self, role: str, value: Any) -> Any:
        if isinstance(value, str | bool):
            return value
        if role in ORDERED_ROLES and isinstance(value, AbstractSet):
            raise self.refusal("a set has no order; write a list")
        if role == "number":
            return self.number(value)
        if role in FORMULA_ROLES:
            is_ideal = is_sage_ideal(value)
            return f"ideal({', '.join(self.formulas(value))})" if is_ideal else self.formula(value)
        if role in LIST_ROLES:
            return self.formulas(value)
        if role in ("centre", "point"):
            if not isinstance(value, Mapping):
                return self.formulas(value)
            return [f"{name}={self.formula(entry)}" for name, entry in value.items()]
        if role == "algebraic_numbers" and isinstance(value, Mapping):
            # A minimal polynomial's ring is not the question's.
            writer = RequestWriter({})
            writer.field = self.field
            return {str(name): writer.formula(minimal) for name, minimal in value.items()}
        if role == "group" and isinstance(value, Mapping):
            return self.fields(value)
        if role == "weights":
            return ", ".join(self.formulas(value))
        return value if isinstance(value, int | float) else self.formula(value)

    def number(self, value: Any) -> int | float:
        """A limit or a count, which need not be exact. Sage makes its own type of each literal."""
        try:
            number = float(value)
        except (TypeError, ValueError, OverflowError):
            number = math.nan
        if not math.isfinite(number):
            raise self.refusal("expected a finite number")
        return int(number) if number.is_integer() else number

    def formulas(self, values: Any) -> list[str]:
        if is_sage_ideal(values):
            values = values.gens()
        return [self.formula(value) for value in (values if is_collection(values) else [values])]

    def formula(self, value: Any) -> str:
        if isinstance(value, str | Polynomial):
            return str(value)
        if is_from("sage", value):
            return self.sage(value)
        if is_from("sympy", value):
            return self.sympy(value)
        if isinstance(value, numbers.Rational):
            return write_fraction(int(value.numerator), int(value.denominator))
        if isinstance(value, float):
            return self.binary_fraction(value)
        raise self.refusal(f"a {type(value).__name__} is no polynomial or number")

    def binary_fraction(self, value: Any) -> str:
        """Python's 1/2 is exact, and its 1/3 would ask another question."""
        nearest = float(value)
        # SymPy's and Sage's floats can have more digits than Python's.
        is_short = abs(nearest) < LARGEST_FLOAT and not value - nearest
        if is_short and (nearest * FLOAT_DENOMINATOR).is_integer():
            return write_fraction(*nearest.as_integer_ratio())
        raise self.refusal(f"{value} is a rounded number; write a Fraction, a Rational or a string")

    def imply(self, field: str, value: Any) -> None:
        if self.ring.setdefault(field, value) != value:
            raise self.refusal(f"the polynomials' rings differ in their {field.replace('_', ' ')}")

    def sympy(self, value: Any) -> str:
        if is_sympy_ring_element(value):
            ring = value.ring
            return self.sympy_poly(value.as_expr().as_poly(*ring.symbols, domain=ring.domain))
        if getattr(value, "is_Poly", False):
            return self.sympy_poly(value)
        if getattr(value, "is_Equality", False):
            return f"({self.sympy(value.lhs)})-({self.sympy(value.rhs)})"
        if not hasattr(value, "is_Symbol"):
            raise self.refusal(f"a {type(value).__name__} is no polynomial or number")
        if value.is_Symbol:
            if self.symbols.setdefault(value.name, value) != value:
                raise self.refusal(f"two different symbols are called {value.name}")
            return str(value.name)
        if value.is_Rational:
            return write_fraction(value.p, value.q)
        if value.is_Float:
            return self.binary_fraction(value)
        if value.is_Add:
            return "+".join(map(self.sympy_term, value.args))
        if value.is_Mul:
            return "*".join(map(self.sympy_factor, value.args))
        if value.is_Pow and value.exp.is_Integer:
            power = f"{self.sympy_factor(value.base)}^{abs(value.exp)}"
            return power if value.exp > 0 else f"1/({power})"
        if value.is_number and (square := value**2).is_Rational:
            # The principal root is positive, or a positive multiple of i.
            sign = "" if sum(value.evalf().as_real_imag()) >= 0 else "-"
            return f"{sign}sqrt({write_fraction(square.p, square.q)})"
        raise self.refusal(f"{value} is no polynomial over a field that locoh takes")

    def sympy_term(self, value: Any) -> str:
        text = self.sympy(value)
        return f"({text})" if text.startswith("-") else text

    def sympy_factor(self, value: Any) -> str:
        text = self.sympy(value)
        return text if value.is_Symbol else f"({text})"

    def sympy_poly(self, poly: Any) -> str:
        self.imply("variables", [self.sympy(generator) for generator in poly.gens])
        if parameters := sorted(map(self.sympy, poly.free_symbols_in_domain), key=natural_order):
            self.imply("parameters", parameters)
        if characteristic := poly.domain.characteristic():
            self.imply("characteristic", int(characteristic))
        return self.sympy(poly.as_expr())

    def sage(self, value: Any) -> str:
        ring: Any = value.parent() if hasattr(value, "parent") else None
        if is_sage(ring, "SymbolicRing"):
            return self.sympy(value._sympy_())
        if is_sage_polynomial_ring(ring):
            self.imply("variables", list(ring.variable_names()))
            self.sage_coefficients(ring.base_ring())
        elif is_sage(ring, "RealField"):
            return self.binary_fraction(value)
        else:
            self.sage_coefficients(ring)
        return str(value)

    def sage_coefficients(self, ring: Any) -> None:
        if is_sage(ring, "RationalField") or is_sage(ring, "IntegerRing"):
            return
        if is_sage(ring, "FractionField"):
            ring = ring.ring()
        if is_sage_polynomial_ring(ring):
            self.imply("parameters", list(ring.variable_names()))
            self.sage_coefficients(ring.base_ring())
        elif is_sage(ring, "NumberField") and ring.is_absolute():
            name = ring.variable_name()
            minimal = ring.defining_polynomial().change_variable_name(name)
            self.imply("algebraic_numbers", {name: str(minimal)})
        elif is_sage(ring, "FiniteField") and ring.is_prime_field():
            self.imply("characteristic", int(ring.characteristic()))
        else:
            raise self.refusal(f"locoh does not compute over {ring}")


def is_sage(value: object, family: str) -> bool:
    """Whether it is of one of Sage's classes such as `FiniteField_prime_modn`."""
    return any(base.__name__.split("_")[0] == family for base in type(value).__mro__)


def is_sage_polynomial_ring(ring: object) -> bool:
    return is_sage(ring, "MPolynomialRing") or is_sage(ring, "PolynomialRing")
