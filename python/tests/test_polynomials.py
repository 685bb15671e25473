import random
from fractions import Fraction

import locoh
import pytest
import sympy
from sage.all__sagemath_categories import GF, QQ, ZZ, PolynomialRing

x, y, a = sympy.symbols("x y a")


def test_global_bases_are_sympy_s():
    generator = random.Random(1)

    def polynomial():
        terms = (x ** generator.randrange(3) * y ** generator.randrange(3) for _ in range(4))
        return sum(sympy.Rational(generator.randint(-9, 9), 7) * term for term in terms)

    for _ in range(15):
        ideal = [polynomial() * (x - y), polynomial() - x**3]
        basis = locoh.groebner_basis(generators=ideal, variables=[x, y], scope="global").basis
        expected = sympy.groebner(ideal, x, y, order="grevlex", domain="QQ").exprs
        assert {sympy.sympify(element) for element in basis} == set(expected)


@pytest.mark.parametrize("names", ["E S", "x3 y7", "ab I", "α x_{1}", "gamma pi", "u10 u2"])
def test_the_caller_s_symbols_come_back(names):
    u, v = sympy.symbols(names, positive=True)
    assert {g.sympy() for g in locoh.standard_basis(u**3 + v**4).basis} == {u**2, v**3}


def test_square_roots_and_long_numbers_are_exact():
    for c in [sympy.sqrt(2) / 3 - 1, sympy.I, sympy.Rational(10**5000 + 1, 7)]:
        [element] = locoh.groebner_basis(generators=[x - c * y], scope="global").basis
        assert sympy.expand(element.sympy() - (x - c * y)) == 0


def test_a_family_s_coefficients_are_fractions():
    family = locoh.parametric_stratification(a * x**2 + x * y**2 + y**4, parameters=[a])
    generic = max(family.strata, key=lambda stratum: stratum.dimension)
    for element in generic.standard_basis:
        assert element.sympy().free_symbols <= {x, y, a}
    assert x + y**2 / (2 * a) in [sympy.expand(g.sympy()) for g in generic.standard_basis]


def test_an_operator_is_typeset_with_its_derivatives_on_the_right():
    euler = locoh.annihilator(x**2 + y**3).generators[0]
    assert euler == "x*dx+2/3*y*dy-2*s"
    assert "x dx" in euler._repr_latex_() and "y dy" in euler._repr_latex_()
    assert "x dx^{3}" in locoh.b_function(x**2 + y**3, operator=True).operator._repr_latex_()


def test_a_poly_brings_its_ring():
    assert locoh.invariants(sympy.Poly(x**2 + y**3, y, x)).job.input["variables"] == ["y", "x"]
    assert locoh.invariants(sympy.Poly(x**2 + y**3 + y**4, modulus=3)).milnor_number == 3


def test_an_element_of_sympy_s_ring_is_one_polynomial():
    _, v, u = sympy.ring("y,x", sympy.QQ)
    result = locoh.invariants(u**2 + v**3 / 2)
    assert (result.type, result.job.input["variables"]) == ("A2", ["y", "x"])
    _, u, v = sympy.ring("x,y", sympy.GF(3))
    assert locoh.invariants(u**2 + v**3 + v**4).milnor_number == 3


def test_a_matrix_is_a_list():
    gradient = sympy.Matrix([(x - 1) ** 3 + y**4]).jacobian([x, y])
    assert locoh.standard_basis(generators=gradient, point=sympy.Matrix([1, 0])).multiplicity == 6


def test_a_root_keeps_its_sign():
    root = sympy.Pow(-2, sympy.Rational(3, 2), evaluate=False)
    point = locoh.invariants(x**2 + y**3, point=[root, 0]).job.input["point"]
    assert locoh.Polynomial(point[0]).sympy() == root.doit()


def test_a_float_is_taken_only_if_it_is_exact():
    assert locoh.invariants(x**2 + sympy.Float(0.5, 40) * y**3).job.input["f"] == "1/2*y^3+x^2"
    with pytest.raises(locoh.Error, match="rounded"):
        locoh.invariants(x**2 + sympy.Float("0.50000000000000000000001", 40) * y**3)


def test_a_limit_is_any_kind_of_number():
    for seconds in [Fraction(121, 2), QQ(121) / 2, sympy.Float(60.5)]:
        result = locoh.invariants(x**2 + y**3, timeout_seconds=seconds, memory_mib=ZZ(4096))
        assert result.job.input["timeout_seconds"] == 60.5
    with pytest.raises(locoh.Error, match="timeout_seconds: expected a finite number"):
        locoh.invariants(x**2 + y**3, timeout_seconds=float("inf"))


@pytest.mark.parametrize("f", [x**2 + sympy.pi * y**2, sympy.sin(x), x**2 / 3.0, x**y, 1 / x, 1j])
def test_what_is_no_polynomial_is_refused(f):
    with pytest.raises(locoh.Error):
        locoh.invariants(f)


def test_a_sage_polynomial_brings_its_ring():
    ring = PolynomialRing(QQ, "y,x")
    v, u = ring.gens()
    result = locoh.standard_basis(u**3 + v**4 / 2, point=[ZZ(0), QQ(0)])
    assert set(result.basis) == {str(u**2), str(v**3)}
    assert result.job.input["variables"] == ["y", "x"]
    assert locoh.standard_basis(ring.ideal(u**3, v**4)).multiplicity == 12
    assert locoh.residue([u, 2 * v], numerator=ring(3)).total == Fraction(-3, 2)

    u, v = PolynomialRing(GF(3), "x,y").gens()
    assert locoh.invariants(u**2 + v**3 + v**4).milnor_number == 3
    with pytest.raises(locoh.Error, match="characteristic"):
        locoh.b_function(u**2 + v**3)

    coefficients = PolynomialRing(QQ, "t")
    u, v = PolynomialRing(coefficients, "x,y").gens()
    family = locoh.parametric_stratification(u**2 + coefficients.gen() * v**2 + v**3)
    assert sorted(stratum.multiplicity for stratum in family.strata) == [1, 2]
