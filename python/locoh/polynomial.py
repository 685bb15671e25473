"""The polynomials and operators of a result."""

import re
from collections.abc import Mapping
from typing import Any

from .integers import read_integer

TOKEN = re.compile(r"\d+|\w+|\S")


class Polynomial:
    """The engine's text, which converts to SymPy. `str` of it is read by Sage, Singular and locoh."""

    def __init__(self, text: str, symbols: Mapping[str, Any] | None = None) -> None:
        self.text = text
        self._symbols = symbols or {}

    def sympy(self) -> Any:
        """As a SymPy expression, in the very symbols that the question was asked in."""
        return _Reader(self.text, self._symbols).sum()

    _sympy_ = sympy

    def _repr_latex_(self) -> str | None:
        try:
            import sympy
        except ImportError:
            return None
        return f"${sympy.latex(self._to_typeset())}$"

    def _to_typeset(self) -> Any:
        return self.sympy()

    def __repr__(self) -> str:
        return self.text

    def __eq__(self, other: object) -> bool:
        return self.text == str(other) if isinstance(other, Polynomial | str) else NotImplemented

    def __hash__(self) -> int:
        return hash(self.text)


class Operator(Polynomial):
    """`dx` is the derivative in `x`, and stands to the right of the variables.

    In `sympy()` the symbols commute, so that rule holds however SymPy orders them.
    """

    def _to_typeset(self) -> Any:
        """SymPy would sort `x*dx` into `dx x`, which is another operator."""
        import sympy

        names = filter(str.isidentifier, TOKEN.findall(self.text))
        in_order = {name: sympy.Symbol(name, commutative=False) for name in names}
        return _Reader(self.text, in_order).sum()


class _Reader:
    """Reads what the engine prints. `sympify` would take `S`, `E` or `gamma` for its own."""

    def __init__(self, text: str, symbols: Mapping[str, Any]) -> None:
        import sympy

        self.sympy = sympy
        self.symbols = symbols
        self.unread: list[str] = ["", *reversed(TOKEN.findall(text))]

    def takes(self, token: str) -> bool:
        is_next = self.unread[-1] == token
        if is_next:
            self.unread.pop()
        return is_next

    def sum(self) -> Any:
        terms = [self.product()]
        while self.takes("+") or self.unread[-1] == "-":
            terms.append(self.product())
        return self.sympy.Add(*terms)

    def product(self) -> Any:
        factors = [-1] if self.takes("-") else []
        factors.append(self.power())
        while self.unread[-1] in ("*", "/"):
            exponent = 1 if self.unread.pop() == "*" else -1
            factors.append(self.power() ** exponent)
        return self.sympy.Mul(*factors)

    def power(self) -> Any:
        base = self.atom()
        return base ** self.atom() if self.takes("^") else base

    def atom(self) -> Any:
        token = self.unread.pop()
        if token == "(":
            inside = self.sum()
            self.takes(")")
            return inside
        if token == "sqrt" and self.unread[-1] == "(":
            return self.sympy.sqrt(self.atom())
        if token.isdigit():
            return self.sympy.Integer(read_integer(token))
        return self.symbols[token] if token in self.symbols else self.sympy.Symbol(token)
