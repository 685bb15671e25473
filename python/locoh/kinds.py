"""Each kind's result and method. Made by python/generate.py from api/openapi.json."""

# mypy: disable-error-code="overload-overlap"
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, overload

from .engine import Engine, Kind
from .inputs import Formula, Formulas, Point
from .polynomial import Operator, Polynomial
from .results import Record, Result, Rows


@dataclass(frozen=True)
class InvariantsResult(Result):
    """milnor_number: In positive characteristic it is the colength of the Jacobian ideal, and null
        if that is infinite.
    tjurina_number: 0 where `f` does not vanish.
    quasi_homogeneous: In some coordinates. By the theorems of K. Saito and of Vosegaard, that
        is when the Milnor and Tjurina numbers are equal. It is null for a complete intersection
        of dimension 0.
    order: The lowest degree of a term of `f` at the point.
    corank: The corank of the Hessian at a critical point; 0 elsewhere.
    hilbert_function: The dimension of m^k/m^(k+1) in the Milnor algebra, for k = 0, 1, ...
        while it is not 0.
    type: In Arnold's lists, over C and up to adding squares: `A5`, `P8`, `T2,3,7`, `E12`,
        `J3,0`, `W#1,1`. It is null at a smooth point, and above modality 2.
    modality: Under right equivalence. It is null where `type` is.
    determinacy: The least k for which every germ with the same k-jet is right equivalent to
        this one.
    mu_star: The Milnor numbers on generic linear subspaces, from the whole space down to a
        line.
    branches: Of a plane curve, over C.
    delta: Of a plane curve.
    verification: Verification
    """

    milnor_number: int | None
    tjurina_number: int
    quasi_homogeneous: bool | None
    order: int | None
    corank: int | None
    hilbert_function: list[int] | None
    type: str | None
    modality: int | None
    determinacy: int | None
    mu_star: list[int] | None
    branches: int | None
    delta: int | None
    verification: str


@dataclass(frozen=True)
class ConjugatePoints(Record):
    """milnor_number: In positive characteristic it is the colength of the Jacobian ideal, and null
        if that is infinite.
    tjurina_number: 0 where `f` does not vanish.
    quasi_homogeneous: In some coordinates. By the theorems of K. Saito and of Vosegaard, that
        is when the Milnor and Tjurina numbers are equal. It is null for a complete intersection
        of dimension 0.
    order: The lowest degree of a term of `f` at the point.
    corank: The corank of the Hessian at a critical point; 0 elsewhere.
    hilbert_function: The dimension of m^k/m^(k+1) in the Milnor algebra, for k = 0, 1, ...
        while it is not 0.
    type: In Arnold's lists, over C and up to adding squares: `A5`, `P8`, `T2,3,7`, `E12`,
        `J3,0`, `W#1,1`. It is null at a smooth point, and above modality 2.
    modality: Under right equivalence. It is null where `type` is.
    determinacy: The least k for which every germ with the same k-jet is right equivalent to
        this one.
    mu_star: The Milnor numbers on generic linear subspaces, from the whole space down to a
        line.
    branches: Of a plane curve, over C.
    delta: Of a plane curve.
    count: How many they are.
    prime: Their ideal, as its reduced, monic basis in `degrevlex`; homogeneous in projective
        space.
    coordinates: Polynomials in t. In projective space, the last that is not 0 is 1.
    minimal_polynomial: Each of its roots t gives one of the points. It is null where there is
        only one.
    approximations: Each point's coordinates to ten digits, such as `0.5-0.8660254038i`; the
        real points first.
    """

    milnor_number: int | None
    tjurina_number: int
    quasi_homogeneous: bool | None
    order: int | None
    corank: int | None
    hilbert_function: list[int] | None
    type: str | None
    modality: int | None
    determinacy: int | None
    mu_star: list[int] | None
    branches: int | None
    delta: int | None
    count: int
    prime: list[Polynomial]
    coordinates: list[Polynomial]
    minimal_polynomial: Polynomial | None
    approximations: list[list[complex]]


@dataclass(frozen=True)
class SingularLocus(Record):
    """prime: As that of points.
    dimension: Dimension
    transversal_type: Arnold's type of a transversal slice at a generic point; null above
        modality 2.
    """

    prime: list[Polynomial]
    dimension: int
    transversal_type: str | None


@dataclass(frozen=True)
class SingularitiesResult(Result):
    """summary: Such as `6 A2 + 4 A1`. A point above modality 2 goes by its Milnor number.
    total_count: The number of isolated singular points, over C.
    total_milnor_number: Of the isolated points.
    total_tjurina_number: Of the isolated points.
    embedding: The values that the decimals take the algebraic numbers to have, if there are
        both.
    points: By descending Milnor number.
    loci: By descending dimension.
    symbols: The replacement for `t`, if that name is taken.
    verification: Verification
    """

    summary: str
    total_count: int
    total_milnor_number: int
    total_tjurina_number: int
    embedding: str | None
    points: list[ConjugatePoints]
    loci: list[SingularLocus]
    symbols: dict[str, str]
    verification: str


@dataclass(frozen=True)
class StandardBasisResult(Result):
    """multiplicity: The dimension of the local ring modulo the ideal.
    basis: Reduced and monic, so unique. Elements and terms both descend in the order.
    standard_monomials: The monomials that no leading term divides, descending from 1.
    verification: Verification
    """

    multiplicity: int
    basis: list[Polynomial]
    standard_monomials: list[Polynomial]
    verification: str


@dataclass(frozen=True)
class CohomologyResult(Result):
    """multiplicity: The number of classes in the basis.
    basis: The reduced, monic classes, each with its head term first. The head terms are the
        standard monomials.
    monomial_classes: The classes that are one term (MList).
    other_classes: The rest (SList).
    head_terms: The head terms of `other_classes` (TList).
    lower_terms: Their other terms (LList).
    corners: The least monomials that are no class's head term (FList): the standard basis's
        leading terms.
    verification: Verification
    """

    multiplicity: int
    basis: list[Polynomial]
    monomial_classes: list[Polynomial]
    other_classes: list[Polynomial]
    head_terms: list[Polynomial]
    lower_terms: list[Polynomial]
    corners: list[Polynomial]
    verification: str


@dataclass(frozen=True)
class GroebnerBasisResult(Result):
    """dimension: With the `global` scope, the dimension of the ideal's zeros, if it has any.
    multiplicity: The dimension, as a vector space, of the polynomial ring modulo the primary
        component or the whole ideal. It is null only for a whole ideal of positive dimension.
    basis: Reduced and monic, so unique. Elements ascend in the order, and their terms descend.
    standard_monomials: The monomials that no leading term divides, ascending from 1. It is null
        only for a whole ideal that has more than 10000.
    verification: Verification
    """

    dimension: int | None
    multiplicity: int | None
    basis: list[Polynomial]
    standard_monomials: list[Polynomial] | None
    verification: str


@dataclass(frozen=True)
class NormalFormResult(Result):
    """multiplicity: The dimension of the local ring modulo the ideal.
    normal_forms: For each polynomial, the one combination of standard monomials that is
        congruent to it.
    members: For each polynomial, whether it is in the ideal of the local ring.
    verification: Verification
    """

    multiplicity: int
    normal_forms: list[Polynomial]
    members: list[bool]
    verification: str


@dataclass(frozen=True)
class LocalRingResult(Result):
    """dimension: Of the local ring modulo the ideal; null if the point is no zero of the ideal.
    multiplicity: Hilbert and Samuel's, which in dimension 0 is the length.
    hilbert_series: The sum of dim(m^k / m^(k+1)) t^k, as a fraction in lowest terms. Weights
        play no part.
    hilbert_numerator: Its numerator's coefficients, from the constant one. The denominator is
        (1-t)^dimension.
    standard_basis: Minimal and monic, and in dimension 0 reduced. Elements and terms both
        descend in the order.
    tangent_cone: The ideal of initial forms, by its reduced and monic basis in `degrevlex`,
        ascending.
    members: For each polynomial of `reduce`, whether it is in the ideal of the local ring.
    verification: Verification
    """

    dimension: int | None
    multiplicity: int
    hilbert_series: Polynomial
    hilbert_numerator: list[int]
    standard_basis: list[Polynomial]
    tangent_cone: list[Polynomial]
    members: list[bool] | None
    verification: str


@dataclass(frozen=True)
class SpectralNumber(Record):
    value: Fraction
    multiplicity: int


@dataclass(frozen=True)
class Eigenvalue(Record):
    """turns: A rational from 0 up to 1.
    """

    turns: Fraction
    multiplicity: int


@dataclass(frozen=True)
class SpectralPair(Record):
    value: Fraction
    weight: int
    multiplicity: int


@dataclass(frozen=True)
class JordanBlock(Record):
    """turns: The eigenvalue is exp(2πi `turns`).
    """

    turns: Fraction
    size: int
    count: int


@dataclass(frozen=True)
class SpectrumResult(Result):
    """milnor_number: Milnor number
    spectrum: Ascending, between -1 and n - 1 as in Singular.
    monodromy_eigenvalues: On the Milnor fibre's middle cohomology.
    spectral_pairs: As Singular's `sppairs`, in its sequence: the weights of each Jordan block
        are centred on n - 1.
    jordan_blocks: Of the monodromy, by eigenvalue and then by size.
    tjurina_spectrum: The part of the spectrum that the V-filtration leaves on the Tjurina
        algebra.
    minimal_exponent: The least spectral number plus 1. It is null where the point is not
        singular.
    geometric_genus: How many spectral numbers are not positive. For a plane curve that is δ.
    verification: Verification
    """

    milnor_number: int
    spectrum: list[SpectralNumber]
    monodromy_eigenvalues: list[Eigenvalue]
    spectral_pairs: list[SpectralPair] | None
    jordan_blocks: list[JordanBlock] | None
    tjurina_spectrum: list[SpectralNumber] | None
    minimal_exponent: Fraction | None
    geometric_genus: int | None
    verification: str


@dataclass(frozen=True)
class ParametricStratum(Record):
    """equations: Set
    excluded: It is `["1"]` where nothing is removed.
    dimension: Dimension
    in_closure_of: The places in this list, from 0, of the other sets whose closure it lies in.
    isolated: Isolated
    multiplicity: If the point is isolated.
    cohomology_basis: In a local order.
    standard_basis: In a local order.
    groebner_basis: Of the primary component, in a global order.
    normal_forms: With `reduce`.
    members: Members
    """

    equations: list[Polynomial]
    excluded: list[Polynomial]
    dimension: int
    in_closure_of: list[int]
    isolated: bool
    multiplicity: int | None
    cohomology_basis: list[Polynomial] | None
    standard_basis: list[Polynomial] | None
    groebner_basis: list[Polynomial] | None
    normal_forms: list[Polynomial] | None
    members: list[bool] | None


@dataclass(frozen=True)
class LevelSet(Record):
    """equations: Set
    excluded: It is `["1"]` where nothing is removed.
    dimension: Dimension
    in_closure_of: The places in this list, from 0, of the other sets whose closure it lies in.
    isolated: Isolated
    multiplicity: If the point is isolated.
    """

    equations: list[Polynomial]
    excluded: list[Polynomial]
    dimension: int
    in_closure_of: list[int]
    isolated: bool
    multiplicity: int | None


@dataclass(frozen=True)
class ParametricStratificationResult(Result):
    """strata: The generic one first. They are not empty, are disjoint, and cover the parameters'
        range.
    by_multiplicity: The mu-constant or tau-constant sets, ascending.
    verification: Verification
    """

    strata: list[ParametricStratum]
    by_multiplicity: list[LevelSet]
    verification: str


@dataclass(frozen=True)
class Root(Record):
    """root: A negative rational.
    """

    root: Fraction
    multiplicity: int


@dataclass(frozen=True)
class BFunctionResult(Result):
    """roots: Descending. For a polynomial, -1 is among them unless there are none.
    b: The monic polynomial, factored; as `terms`, expanded.
    log_canonical_threshold: The negative of the largest root. It is null where `f` does not
        vanish.
    operator: P with P f^(s+1) = `denominator` b(s) f^s, in the input's coordinates. Its
        variables are the input's, their derivatives, and s. It has been applied, and the
        equation checked exactly.
    denominator: It does not vanish at the point, and is 1 for the global b-function.
    symbols: The replacement for each of `s`, `dx`, ... that is a variable's name.
    verification: Verification
    """

    roots: list[Root]
    b: Polynomial
    log_canonical_threshold: Fraction | None
    operator: Operator | None
    denominator: Polynomial | None
    symbols: dict[str, str]
    verification: str


@dataclass(frozen=True)
class BFunctionOf(Record):
    """roots: Descending. For a polynomial, -1 is among them unless there are none.
    b: The monic polynomial, factored; as `terms`, expanded.
    log_canonical_threshold: The negative of the largest root. It is null where `f` does not
        vanish.
    """

    roots: list[Root]
    b: Polynomial
    log_canonical_threshold: Fraction | None


@dataclass(frozen=True)
class LocalOperator(Record):
    """operator: P with P f^(s+1) = `denominator` b(s) f^s, for the stratum's b. It has been
        applied, and the equation checked exactly.
    denominator: Denominator
    """

    operator: Operator
    denominator: Polynomial


@dataclass(frozen=True)
class BFunctionStratum(Record):
    """equations: Set
    excluded: It is `["1"]` where nothing is removed.
    dimension: Dimension
    in_closure_of: The places in this list, from 0, of the other sets whose closure it lies in.
    roots: Descending. For a polynomial, -1 is among them unless there are none.
    b: The monic polynomial, factored; as `terms`, expanded.
    log_canonical_threshold: The negative of the largest root. It is null where `f` does not
        vanish.
    operators: With `operator`. Their denominators have no common zero on the stratum.
    """

    equations: list[Polynomial]
    excluded: list[Polynomial]
    dimension: int
    in_closure_of: list[int]
    roots: list[Root]
    b: Polynomial
    log_canonical_threshold: Fraction | None
    operators: list[LocalOperator] | None


@dataclass(frozen=True)
class BFunctionStratificationResult(Result):
    """global_: Global
    strata: One for each local b-function, the deepest first. They are disjoint, and cover the
        space.
    symbols: The replacement for `s`, and with operators for `dx`, ..., if that is a variable's
        name.
    verification: Verification
    """

    global_: BFunctionOf
    strata: list[BFunctionStratum]
    symbols: dict[str, str]
    verification: str


@dataclass(frozen=True)
class ResidualZeros(Record):
    """prime: Its prime ideal, as a reduced, monic basis in `degrevlex`.
    """

    prime: list[Polynomial]


@dataclass(frozen=True)
class BernsteinSatoIdealResult(Result):
    """generators: The reduced, monic Gröbner basis in `degrevlex` on s1, ..., sp, ascending.
    factored: The same polynomials, as products of monic irreducible ones; as `terms`, expanded.
    hyperplanes: The linear polynomials that divide every generator, each once, with integer
        coefficients.
    residual_zeros: The components of the zeros of the generators, once their greatest common
        divisor is taken out. They have codimension 2 or more, and there are none exactly if the
        ideal is principal.
    symbols: The replacement for each of `s1`, `s2`, ... that is a variable's name.
    verification: Verification
    """

    generators: list[Polynomial]
    factored: list[Polynomial]
    hyperplanes: list[Polynomial]
    residual_zeros: list[ResidualZeros]
    symbols: dict[str, str]
    verification: str


@dataclass(frozen=True)
class IdealInExponents(Record):
    """generators: The reduced, monic Gröbner basis in `degrevlex` on s1, ..., sp, ascending.
    factored: The same polynomials, as products of monic irreducible ones; as `terms`, expanded.
    hyperplanes: The linear polynomials that divide every generator, each once, with integer
        coefficients.
    residual_zeros: The components of the zeros of the generators, once their greatest common
        divisor is taken out. They have codimension 2 or more, and there are none exactly if the
        ideal is principal.
    """

    generators: list[Polynomial]
    factored: list[Polynomial]
    hyperplanes: list[Polynomial]
    residual_zeros: list[ResidualZeros]


@dataclass(frozen=True)
class BernsteinSatoStratum(Record):
    """equations: Set
    excluded: It is `["1"]` where nothing is removed.
    dimension: Dimension
    in_closure_of: The places in this list, from 0, of the other sets whose closure it lies in.
    generators: The reduced, monic Gröbner basis in `degrevlex` on s1, ..., sp, ascending.
    factored: The same polynomials, as products of monic irreducible ones; as `terms`, expanded.
    hyperplanes: The linear polynomials that divide every generator, each once, with integer
        coefficients.
    residual_zeros: The components of the zeros of the generators, once their greatest common
        divisor is taken out. They have codimension 2 or more, and there are none exactly if the
        ideal is principal.
    """

    equations: list[Polynomial]
    excluded: list[Polynomial]
    dimension: int
    in_closure_of: list[int]
    generators: list[Polynomial]
    factored: list[Polynomial]
    hyperplanes: list[Polynomial]
    residual_zeros: list[ResidualZeros]


@dataclass(frozen=True)
class BernsteinSatoStratificationResult(Result):
    """global_: The intersection of the local ideals.
    strata: One for each local ideal, the deepest first. They are disjoint, and cover the space.
    symbols: The replacement for each of `s1`, `s2`, ... that is a variable's name.
    verification: Verification
    """

    global_: IdealInExponents
    strata: list[BernsteinSatoStratum]
    symbols: dict[str, str]
    verification: str


@dataclass(frozen=True)
class Jump(Record):
    """value: Jumping number
    ideal: The multiplier ideal from there up to the next jump, by its reduced and monic basis
        in `degrevlex`, ascending. With a `point`, it is the primary component there if the
        point is an isolated zero, and otherwise an ideal that is right in the local ring.
    colength: The dimension of the quotient by that ideal; null if it is infinite.
    """

    value: Fraction
    ideal: list[Polynomial]
    colength: int | None


@dataclass(frozen=True)
class MultiplierIdealsResult(Result):
    """log_canonical_threshold: The least jumping number, even if it is not below `below`. It is
        null for the unit ideal.
    jumps: Ascending.
    verification: Verification
    """

    log_canonical_threshold: Fraction | None
    jumps: list[Jump]
    verification: str


@dataclass(frozen=True)
class FamilyStratum(Record):
    """equations: Set
    excluded: It is `["1"]` where nothing is removed.
    dimension: Dimension
    in_closure_of: The places in this list, from 0, of the other sets whose closure it lies in.
    roots: Descending, with -1 among them. There are none where the member does not vanish at
        the point, and it is null where the member is zero.
    b: The monic polynomial, factored; as `terms`, expanded. It is null where the member is
        zero.
    log_canonical_threshold: The negative of the largest root, if there is one.
    """

    equations: list[Polynomial]
    excluded: list[Polynomial]
    dimension: int
    in_closure_of: list[int]
    roots: list[Root] | None
    b: Polynomial | None
    log_canonical_threshold: Fraction | None


@dataclass(frozen=True)
class RootLocus(Record):
    """root: Root
    multiplicity: Multiplicity at least
    equations: Set
    excluded: It is `["1"]` where nothing is removed.
    dimension: Dimension
    """

    root: Fraction
    multiplicity: int
    equations: list[Polynomial]
    excluded: list[Polynomial]
    dimension: int


@dataclass(frozen=True)
class ParametricBFunctionResult(Result):
    """strata: One for each local b-function, the generic one first. They are not empty, are
        disjoint, and cover the parameters' range. A set that is no difference of two varieties
        takes several.
    loci: For each root that is not on all strata, or not equally often, where it occurs; by
        descending root. A set that is no difference of two varieties takes several, which are
        disjoint.
    symbols: The replacement for `s`, if that is the name of a variable or a parameter.
    verification: Verification
    """

    strata: list[FamilyStratum]
    loci: list[RootLocus]
    symbols: dict[str, str]
    verification: str


@dataclass(frozen=True)
class AnnihilatorResult(Result):
    """generators: The reduced, monic Gröbner basis in `degrevlex` on the variables, their
        derivatives, and s or s1, ..., sp. `dx` is the derivative in `x`, and stands to the
        right of the variables.
    symbols: The replacement for each of `s`, `dx`, ... that is a variable's name.
    verification: Verification
    """

    generators: list[Operator]
    symbols: dict[str, str]
    verification: str


@dataclass(frozen=True)
class HolonomicComponent(Record):
    """prime: Their maximal ideal over Q, as its reduced, monic basis in `degrevlex`.
    points: How many they are.
    multiplicity: Of each.
    primary: The reduced, monic basis in `degrevlex`.
    generators: Of the annihilator of this part of [1/(f1...fn)], in the input's coordinates:
        `primary`, then by order. Each of the later ones lowers the multiplicity.
    multiplicities_by_order: Of the system that the generators up to order 0, 1, ... define,
        down to the first 1.
    complete: False if `max_order` stopped it above 1.
    class_: At a rational point, the class as the `cohomology` job writes it, centred on the
        point.
    class_operator: The operator that gives the class from the sum of the points' delta classes.
    """

    prime: list[Polynomial]
    points: int
    multiplicity: int
    primary: list[Polynomial]
    generators: list[Operator]
    multiplicities_by_order: list[int]
    complete: bool
    class_: Polynomial | None
    class_operator: Operator


@dataclass(frozen=True)
class HolonomicSystemResult(Result):
    """components: By descending multiplicity.
    symbols: The replacement for each of `dx`, ... that is a variable's name.
    verification: Verification
    """

    components: list[HolonomicComponent]
    symbols: dict[str, str]
    verification: str


@dataclass(frozen=True)
class PrimaryComponent(Record):
    """prime: Their maximal ideal over Q, as its reduced, monic basis in `degrevlex`.
    points: How many they are.
    multiplicity: Of each.
    primary: The reduced, monic basis in `degrevlex`.
    """

    prime: list[Polynomial]
    points: int
    multiplicity: int
    primary: list[Polynomial]


@dataclass(frozen=True)
class PrimaryDecompositionResult(Result):
    """components: By descending multiplicity.
    verification: Verification
    """

    components: list[PrimaryComponent]
    verification: str


@dataclass(frozen=True)
class LocalResidue(Record):
    """prime: Their maximal ideal over Q, as its reduced, monic basis in `degrevlex`.
    points: How many they are.
    multiplicity: Of each.
    residue: Reduced modulo the prime. Its value at each of the points is the residue there.
    """

    prime: list[Polynomial]
    points: int
    multiplicity: int
    residue: Polynomial


@dataclass(frozen=True)
class ResidueResult(Result):
    """components: By descending multiplicity.
    total: The sum over all the components' points, a rational.
    verification: Verification
    """

    components: list[LocalResidue]
    total: Fraction
    verification: str


INVARIANTS = Kind("invariants", InvariantsResult, "f", {
    "variables":"variables", "format":"choice", "prove":"switch", "cache":"switch",
    "timeout_seconds":"number", "memory_mib":"number", "algebraic_numbers":"algebraic_numbers",
    "characteristic":"characteristic", "details":"switch", "f":"function",
    "generators":"generators", "point":"centre"
})
SINGULARITIES = Kind("singularities", SingularitiesResult, "f", {
    "variables":"variables", "format":"choice", "prove":"switch", "cache":"switch",
    "timeout_seconds":"number", "memory_mib":"number", "algebraic_numbers":"algebraic_numbers",
    "details":"switch", "f":"function", "projective":"switch"
})
STANDARD_BASIS = Kind("standard-basis", StandardBasisResult, "f", {
    "variables":"variables", "format":"choice", "prove":"switch", "cache":"switch",
    "timeout_seconds":"number", "memory_mib":"number", "algebraic_numbers":"algebraic_numbers",
    "characteristic":"characteristic", "f":"function", "generators":"generators",
    "ideal":"choice", "point":"centre", "order":"order", "weights":"weights"
})
COHOMOLOGY = Kind("cohomology", CohomologyResult, "f", {
    "variables":"variables", "format":"choice", "prove":"switch", "cache":"switch",
    "timeout_seconds":"number", "memory_mib":"number", "algebraic_numbers":"algebraic_numbers",
    "characteristic":"characteristic", "f":"function", "generators":"generators",
    "ideal":"choice", "point":"centre", "order":"order", "weights":"weights",
    "notation":"choice"
})
GROEBNER_BASIS = Kind("groebner-basis", GroebnerBasisResult, "f", {
    "variables":"variables", "format":"choice", "prove":"switch", "cache":"switch",
    "timeout_seconds":"number", "memory_mib":"number", "algebraic_numbers":"algebraic_numbers",
    "characteristic":"characteristic", "f":"function", "generators":"generators",
    "ideal":"choice", "point":"centre", "order":"order", "weights":"weights", "scope":"choice"
})
NORMAL_FORM = Kind("normal-form", NormalFormResult, "f", {
    "variables":"variables", "format":"choice", "prove":"switch", "cache":"switch",
    "timeout_seconds":"number", "memory_mib":"number", "algebraic_numbers":"algebraic_numbers",
    "characteristic":"characteristic", "f":"function", "generators":"generators",
    "ideal":"choice", "point":"centre", "order":"order", "weights":"weights",
    "reduce":"polynomials"
})
LOCAL_RING = Kind("local-ring", LocalRingResult, "f", {
    "variables":"variables", "format":"choice", "prove":"switch", "cache":"switch",
    "timeout_seconds":"number", "memory_mib":"number", "algebraic_numbers":"algebraic_numbers",
    "characteristic":"characteristic", "f":"function", "generators":"generators",
    "ideal":"choice", "point":"centre", "order":"order", "weights":"weights",
    "reduce":"polynomials"
})
SPECTRUM = Kind("spectrum", SpectrumResult, "f", {
    "variables":"variables", "format":"choice", "prove":"switch", "cache":"switch",
    "timeout_seconds":"number", "memory_mib":"number", "algebraic_numbers":"algebraic_numbers",
    "f":"function", "point":"centre"
})
PARAMETRIC_STRATIFICATION = Kind("parametric-stratification", ParametricStratificationResult, "f", {
    "variables":"variables", "format":"choice", "prove":"switch", "cache":"switch",
    "timeout_seconds":"number", "memory_mib":"number", "f":"function",
    "generators":"generators", "ideal":"choice", "point":"centre", "order":"order",
    "weights":"weights", "notation":"choice", "parameters":"parameters", "assume":"group",
    "equations":"conditions", "excluded":"conditions", "reduce":"polynomials"
})
B_FUNCTION = Kind("b-function", BFunctionResult, "f", {
    "variables":"variables", "format":"choice", "prove":"switch", "cache":"switch",
    "timeout_seconds":"number", "memory_mib":"number", "algebraic_numbers":"algebraic_numbers",
    "f":"function", "generators":"generators", "weights":"weights", "point":"point",
    "operator":"switch"
})
B_FUNCTION_STRATIFICATION = Kind("b-function-stratification", BFunctionStratificationResult, "f", {
    "variables":"variables", "format":"choice", "prove":"switch", "cache":"switch",
    "timeout_seconds":"number", "memory_mib":"number", "f":"function", "weights":"weights",
    "operator":"switch"
})
BERNSTEIN_SATO_IDEAL = Kind("bernstein-sato-ideal", BernsteinSatoIdealResult, "factors", {
    "variables":"variables", "format":"choice", "prove":"switch", "cache":"switch",
    "timeout_seconds":"number", "memory_mib":"number", "factors":"factors", "weights":"weights",
    "point":"point"
})
BERNSTEIN_SATO_STRATIFICATION = Kind("bernstein-sato-stratification", BernsteinSatoStratificationResult, "factors", {
    "variables":"variables", "format":"choice", "prove":"switch", "cache":"switch",
    "timeout_seconds":"number", "memory_mib":"number", "factors":"factors", "weights":"weights"
})
MULTIPLIER_IDEALS = Kind("multiplier-ideals", MultiplierIdealsResult, "f", {
    "variables":"variables", "format":"choice", "prove":"switch", "cache":"switch",
    "timeout_seconds":"number", "memory_mib":"number", "f":"function",
    "generators":"generators", "point":"centre", "below":"rational"
})
PARAMETRIC_B_FUNCTION = Kind("parametric-b-function", ParametricBFunctionResult, "f", {
    "variables":"variables", "format":"choice", "prove":"switch", "cache":"switch",
    "timeout_seconds":"number", "memory_mib":"number", "f":"function",
    "parameters":"parameters", "point":"centre", "assume_zero":"conditions",
    "exclude":"conditions"
})
ANNIHILATOR = Kind("annihilator", AnnihilatorResult, "f", {
    "variables":"variables", "format":"choice", "prove":"switch", "cache":"switch",
    "timeout_seconds":"number", "memory_mib":"number", "f":"function", "factors":"factors",
    "weights":"weights"
})
HOLONOMIC_SYSTEM = Kind("holonomic-system", HolonomicSystemResult, "generators", {
    "variables":"variables", "format":"choice", "prove":"switch", "cache":"switch",
    "timeout_seconds":"number", "memory_mib":"number", "generators":"generators",
    "f":"jacobian", "point":"point", "notation":"choice", "max_order":"number"
})
PRIMARY_DECOMPOSITION = Kind("primary-decomposition", PrimaryDecompositionResult, "generators", {
    "variables":"variables", "format":"choice", "prove":"switch", "cache":"switch",
    "timeout_seconds":"number", "memory_mib":"number", "generators":"generators",
    "f":"jacobian", "point":"point"
})
RESIDUE = Kind("residue", ResidueResult, "generators", {
    "variables":"variables", "format":"choice", "prove":"switch", "cache":"switch",
    "timeout_seconds":"number", "memory_mib":"number", "generators":"generators",
    "f":"jacobian", "point":"point", "numerator":"polynomial"
})


class Questions(Engine):
    @overload
    def invariants(
        self, f:Formula|None=None, *, variables:Formulas|None=None, format:str|None=None,
        prove:bool|None=None, cache:bool|None=None, timeout_seconds:float|None=None,
        memory_mib:float|None=None, algebraic_numbers:str|Mapping[Any,Formula]|None=None,
        characteristic:int|None=None, details:bool|None=None, generators:Formulas|None=None,
        point:Point|None=None
    ) -> InvariantsResult: ...
    @overload
    def invariants(
        self, f:Iterable[Formula]|Mapping[Any,Formula], *, variables:Formulas|None=None,
        format:str|None=None, prove:bool|None=None, cache:bool|None=None,
        timeout_seconds:float|None=None, memory_mib:float|None=None,
        algebraic_numbers:str|Mapping[Any,Formula]|None=None, characteristic:int|None=None,
        details:bool|None=None, generators:Formulas|None=None, point:Point|None=None
    ) -> Rows: ...
    def invariants(
        self, f:Any=None, *, variables:Formulas|None=None, format:str|None=None,
        prove:bool|None=None, cache:bool|None=None, timeout_seconds:float|None=None,
        memory_mib:float|None=None, algebraic_numbers:str|Mapping[Any,Formula]|None=None,
        characteristic:int|None=None, details:bool|None=None, generators:Formulas|None=None,
        point:Point|None=None
    ) -> Any:
        """Arnold's type, the Milnor and Tjurina numbers, and other invariants at a point.

        variables: The variables, in order. By default a declared ring's, or else the names that
            occur.
        format: How the result's polynomials are written.
        prove: Whether the answer must be proved, however long that takes.
        cache: `false` computes afresh, reusing nothing.
        timeout_seconds: How many seconds the job may run; time in the queue does not count.
        memory_mib: How many MiB of memory the job may use.
        algebraic_numbers: Names with their minimal polynomials over Q, such as `a^2-a-1`.
            `sqrt(2)` needs no declaration.
        characteristic: 0, or a prime below 2^62.
        details: Whether to find `determinacy`, `mu_star`, `branches` and `delta`. By default
            each is found if it is cheap, and is null otherwise.
        f: The polynomial. A list is the `generators`.
        generators: In place of `f`, the equations of a complete intersection.
        point: Coordinates, in the variables' sequence or named as in `y=0`.
        """
        return self._ask(INVARIANTS, locals())

    @overload
    def singularities(
        self, f:Formula|None=None, *, variables:Formulas|None=None, format:str|None=None,
        prove:bool|None=None, cache:bool|None=None, timeout_seconds:float|None=None,
        memory_mib:float|None=None, algebraic_numbers:str|Mapping[Any,Formula]|None=None,
        details:bool|None=None, projective:bool|None=None
    ) -> SingularitiesResult: ...
    @overload
    def singularities(
        self, f:Iterable[Formula]|Mapping[Any,Formula], *, variables:Formulas|None=None,
        format:str|None=None, prove:bool|None=None, cache:bool|None=None,
        timeout_seconds:float|None=None, memory_mib:float|None=None,
        algebraic_numbers:str|Mapping[Any,Formula]|None=None, details:bool|None=None,
        projective:bool|None=None
    ) -> Rows: ...
    def singularities(
        self, f:Any=None, *, variables:Formulas|None=None, format:str|None=None,
        prove:bool|None=None, cache:bool|None=None, timeout_seconds:float|None=None,
        memory_mib:float|None=None, algebraic_numbers:str|Mapping[Any,Formula]|None=None,
        details:bool|None=None, projective:bool|None=None
    ) -> Any:
        """Every singular point of an affine or projective hypersurface, with its type.

        variables: The variables, in order. By default a declared ring's, or else the names that
            occur.
        format: How the result's polynomials are written.
        prove: Whether the answer must be proved, however long that takes.
        cache: `false` computes afresh, reusing nothing.
        timeout_seconds: How many seconds the job may run; time in the queue does not count.
        memory_mib: How many MiB of memory the job may use.
        algebraic_numbers: Names with their minimal polynomials over Q, such as `a^2-a-1`.
            `sqrt(2)` needs no declaration.
        details: Whether to find `determinacy`, `mu_star`, `branches` and `delta`. By default
            each is found if it is cheap, and is null otherwise.
        f: The equation of the hypersurface.
        projective: Whether the hypersurface lies in projective space. `f` must then be
            homogeneous.
        """
        return self._ask(SINGULARITIES, locals())

    @overload
    def standard_basis(
        self, f:Formula|None=None, *, variables:Formulas|None=None, format:str|None=None,
        prove:bool|None=None, cache:bool|None=None, timeout_seconds:float|None=None,
        memory_mib:float|None=None, algebraic_numbers:str|Mapping[Any,Formula]|None=None,
        characteristic:int|None=None, generators:Formulas|None=None, ideal:str|None=None,
        point:Point|None=None, order:str|None=None, weights:Formulas|None=None
    ) -> StandardBasisResult: ...
    @overload
    def standard_basis(
        self, f:Iterable[Formula]|Mapping[Any,Formula], *, variables:Formulas|None=None,
        format:str|None=None, prove:bool|None=None, cache:bool|None=None,
        timeout_seconds:float|None=None, memory_mib:float|None=None,
        algebraic_numbers:str|Mapping[Any,Formula]|None=None, characteristic:int|None=None,
        generators:Formulas|None=None, ideal:str|None=None, point:Point|None=None,
        order:str|None=None, weights:Formulas|None=None
    ) -> Rows: ...
    def standard_basis(
        self, f:Any=None, *, variables:Formulas|None=None, format:str|None=None,
        prove:bool|None=None, cache:bool|None=None, timeout_seconds:float|None=None,
        memory_mib:float|None=None, algebraic_numbers:str|Mapping[Any,Formula]|None=None,
        characteristic:int|None=None, generators:Formulas|None=None, ideal:str|None=None,
        point:Point|None=None, order:str|None=None, weights:Formulas|None=None
    ) -> Any:
        """The reduced standard basis of an ideal in the local ring at a point.

        variables: The variables, in order. By default a declared ring's, or else the names that
            occur.
        format: How the result's polynomials are written.
        prove: Whether the answer must be proved, however long that takes.
        cache: `false` computes afresh, reusing nothing.
        timeout_seconds: How many seconds the job may run; time in the queue does not count.
        memory_mib: How many MiB of memory the job may use.
        algebraic_numbers: Names with their minimal polynomials over Q, such as `a^2-a-1`.
            `sqrt(2)` needs no declaration.
        characteristic: 0, or a prime below 2^62.
        f: A polynomial, which stands for the ideal that `ideal` names. A list is the
            `generators`.
        generators: In place of `f`.
        ideal: Which ideal of `f`.
        point: Coordinates, in the variables' sequence or named as in `y=0`. Results are in
            coordinates centred on the point.
        order: A local order, if a declared ring's is not to be used.
        weights: A positive integer for each variable. The lower weighted degree is then the
            greater, and the order only breaks ties: `negdegrevlex` becomes Singular's `ws`, and
            `negdeglex` its `Ws`.
        """
        return self._ask(STANDARD_BASIS, locals())

    @overload
    def cohomology(
        self, f:Formula|None=None, *, variables:Formulas|None=None, format:str|None=None,
        prove:bool|None=None, cache:bool|None=None, timeout_seconds:float|None=None,
        memory_mib:float|None=None, algebraic_numbers:str|Mapping[Any,Formula]|None=None,
        characteristic:int|None=None, generators:Formulas|None=None, ideal:str|None=None,
        point:Point|None=None, order:str|None=None, weights:Formulas|None=None,
        notation:str|None=None
    ) -> CohomologyResult: ...
    @overload
    def cohomology(
        self, f:Iterable[Formula]|Mapping[Any,Formula], *, variables:Formulas|None=None,
        format:str|None=None, prove:bool|None=None, cache:bool|None=None,
        timeout_seconds:float|None=None, memory_mib:float|None=None,
        algebraic_numbers:str|Mapping[Any,Formula]|None=None, characteristic:int|None=None,
        generators:Formulas|None=None, ideal:str|None=None, point:Point|None=None,
        order:str|None=None, weights:Formulas|None=None, notation:str|None=None
    ) -> Rows: ...
    def cohomology(
        self, f:Any=None, *, variables:Formulas|None=None, format:str|None=None,
        prove:bool|None=None, cache:bool|None=None, timeout_seconds:float|None=None,
        memory_mib:float|None=None, algebraic_numbers:str|Mapping[Any,Formula]|None=None,
        characteristic:int|None=None, generators:Formulas|None=None, ideal:str|None=None,
        point:Point|None=None, order:str|None=None, weights:Formulas|None=None,
        notation:str|None=None
    ) -> Any:
        """The basis of the algebraic local cohomology classes that an ideal kills.

        variables: The variables, in order. By default a declared ring's, or else the names that
            occur.
        format: How the result's polynomials are written.
        prove: Whether the answer must be proved, however long that takes.
        cache: `false` computes afresh, reusing nothing.
        timeout_seconds: How many seconds the job may run; time in the queue does not count.
        memory_mib: How many MiB of memory the job may use.
        algebraic_numbers: Names with their minimal polynomials over Q, such as `a^2-a-1`.
            `sqrt(2)` needs no declaration.
        characteristic: 0, or a prime below 2^62.
        f: A polynomial, which stands for the ideal that `ideal` names. A list is the
            `generators`.
        generators: In place of `f`.
        ideal: Which ideal of `f`.
        point: Coordinates, in the variables' sequence or named as in `y=0`. Results are in
            coordinates centred on the point.
        order: A local order, if a declared ring's is not to be used.
        weights: A positive integer for each variable. The lower weighted degree is then the
            greater, and the order only breaks ties: `negdegrevlex` becomes Singular's `ws`, and
            `negdeglex` its `Ws`.
        notation: How local cohomology classes are written.
        """
        return self._ask(COHOMOLOGY, locals())

    @overload
    def groebner_basis(
        self, f:Formula|None=None, *, variables:Formulas|None=None, format:str|None=None,
        prove:bool|None=None, cache:bool|None=None, timeout_seconds:float|None=None,
        memory_mib:float|None=None, algebraic_numbers:str|Mapping[Any,Formula]|None=None,
        characteristic:int|None=None, generators:Formulas|None=None, ideal:str|None=None,
        point:Point|None=None, order:str|None=None, weights:Formulas|None=None, scope:str|None=None
    ) -> GroebnerBasisResult: ...
    @overload
    def groebner_basis(
        self, f:Iterable[Formula]|Mapping[Any,Formula], *, variables:Formulas|None=None,
        format:str|None=None, prove:bool|None=None, cache:bool|None=None,
        timeout_seconds:float|None=None, memory_mib:float|None=None,
        algebraic_numbers:str|Mapping[Any,Formula]|None=None, characteristic:int|None=None,
        generators:Formulas|None=None, ideal:str|None=None, point:Point|None=None,
        order:str|None=None, weights:Formulas|None=None, scope:str|None=None
    ) -> Rows: ...
    def groebner_basis(
        self, f:Any=None, *, variables:Formulas|None=None, format:str|None=None,
        prove:bool|None=None, cache:bool|None=None, timeout_seconds:float|None=None,
        memory_mib:float|None=None, algebraic_numbers:str|Mapping[Any,Formula]|None=None,
        characteristic:int|None=None, generators:Formulas|None=None, ideal:str|None=None,
        point:Point|None=None, order:str|None=None, weights:Formulas|None=None, scope:str|None=None
    ) -> Any:
        """The reduced Gröbner basis of an ideal, or of its component at a point.

        variables: The variables, in order. By default a declared ring's, or else the names that
            occur.
        format: How the result's polynomials are written.
        prove: Whether the answer must be proved, however long that takes.
        cache: `false` computes afresh, reusing nothing.
        timeout_seconds: How many seconds the job may run; time in the queue does not count.
        memory_mib: How many MiB of memory the job may use.
        algebraic_numbers: Names with their minimal polynomials over Q, such as `a^2-a-1`.
            `sqrt(2)` needs no declaration.
        characteristic: 0, or a prime below 2^62.
        f: A polynomial, which stands for the ideal that `ideal` names. A list is the
            `generators`.
        generators: In place of `f`.
        ideal: Which ideal of `f`.
        point: Coordinates, in the variables' sequence or named as in `y=0`. Results are in
            coordinates centred on the point.
        order: A global order, if a declared ring's is not to be used.
        weights: A positive integer for each variable. The higher weighted degree is then the
            greater, and the order only breaks ties: `degrevlex` becomes Singular's `wp`, and
            `deglex` its `Wp`.
        scope: The primary component at the point, or the whole ideal, of any dimension and with
            no `point`.
        """
        return self._ask(GROEBNER_BASIS, locals())

    @overload
    def normal_form(
        self, f:Formula|None=None, *, variables:Formulas|None=None, format:str|None=None,
        prove:bool|None=None, cache:bool|None=None, timeout_seconds:float|None=None,
        memory_mib:float|None=None, algebraic_numbers:str|Mapping[Any,Formula]|None=None,
        characteristic:int|None=None, generators:Formulas|None=None, ideal:str|None=None,
        point:Point|None=None, order:str|None=None, weights:Formulas|None=None,
        reduce:Formulas|None=None
    ) -> NormalFormResult: ...
    @overload
    def normal_form(
        self, f:Iterable[Formula]|Mapping[Any,Formula], *, variables:Formulas|None=None,
        format:str|None=None, prove:bool|None=None, cache:bool|None=None,
        timeout_seconds:float|None=None, memory_mib:float|None=None,
        algebraic_numbers:str|Mapping[Any,Formula]|None=None, characteristic:int|None=None,
        generators:Formulas|None=None, ideal:str|None=None, point:Point|None=None,
        order:str|None=None, weights:Formulas|None=None, reduce:Formulas|None=None
    ) -> Rows: ...
    def normal_form(
        self, f:Any=None, *, variables:Formulas|None=None, format:str|None=None,
        prove:bool|None=None, cache:bool|None=None, timeout_seconds:float|None=None,
        memory_mib:float|None=None, algebraic_numbers:str|Mapping[Any,Formula]|None=None,
        characteristic:int|None=None, generators:Formulas|None=None, ideal:str|None=None,
        point:Point|None=None, order:str|None=None, weights:Formulas|None=None,
        reduce:Formulas|None=None
    ) -> Any:
        """Normal forms modulo an ideal of the local ring, and membership in it.

        variables: The variables, in order. By default a declared ring's, or else the names that
            occur.
        format: How the result's polynomials are written.
        prove: Whether the answer must be proved, however long that takes.
        cache: `false` computes afresh, reusing nothing.
        timeout_seconds: How many seconds the job may run; time in the queue does not count.
        memory_mib: How many MiB of memory the job may use.
        algebraic_numbers: Names with their minimal polynomials over Q, such as `a^2-a-1`.
            `sqrt(2)` needs no declaration.
        characteristic: 0, or a prime below 2^62.
        f: A polynomial, which stands for the ideal that `ideal` names. A list is the
            `generators`.
        generators: In place of `f`.
        ideal: Which ideal of `f`.
        point: Coordinates, in the variables' sequence or named as in `y=0`. Results are in
            coordinates centred on the point.
        order: A local order, if a declared ring's is not to be used.
        weights: A positive integer for each variable. The lower weighted degree is then the
            greater, and the order only breaks ties: `negdegrevlex` becomes Singular's `ws`, and
            `negdeglex` its `Ws`.
        reduce: The polynomials to reduce, in the same coordinates as `f` or `generators`.
        """
        return self._ask(NORMAL_FORM, locals())

    @overload
    def local_ring(
        self, f:Formula|None=None, *, variables:Formulas|None=None, format:str|None=None,
        prove:bool|None=None, cache:bool|None=None, timeout_seconds:float|None=None,
        memory_mib:float|None=None, algebraic_numbers:str|Mapping[Any,Formula]|None=None,
        characteristic:int|None=None, generators:Formulas|None=None, ideal:str|None=None,
        point:Point|None=None, order:str|None=None, weights:Formulas|None=None,
        reduce:Formulas|None=None
    ) -> LocalRingResult: ...
    @overload
    def local_ring(
        self, f:Iterable[Formula]|Mapping[Any,Formula], *, variables:Formulas|None=None,
        format:str|None=None, prove:bool|None=None, cache:bool|None=None,
        timeout_seconds:float|None=None, memory_mib:float|None=None,
        algebraic_numbers:str|Mapping[Any,Formula]|None=None, characteristic:int|None=None,
        generators:Formulas|None=None, ideal:str|None=None, point:Point|None=None,
        order:str|None=None, weights:Formulas|None=None, reduce:Formulas|None=None
    ) -> Rows: ...
    def local_ring(
        self, f:Any=None, *, variables:Formulas|None=None, format:str|None=None,
        prove:bool|None=None, cache:bool|None=None, timeout_seconds:float|None=None,
        memory_mib:float|None=None, algebraic_numbers:str|Mapping[Any,Formula]|None=None,
        characteristic:int|None=None, generators:Formulas|None=None, ideal:str|None=None,
        point:Point|None=None, order:str|None=None, weights:Formulas|None=None,
        reduce:Formulas|None=None
    ) -> Any:
        """Standard basis, tangent cone and multiplicity of an ideal of any dimension.

        variables: The variables, in order. By default a declared ring's, or else the names that
            occur.
        format: How the result's polynomials are written.
        prove: Whether the answer must be proved, however long that takes.
        cache: `false` computes afresh, reusing nothing.
        timeout_seconds: How many seconds the job may run; time in the queue does not count.
        memory_mib: How many MiB of memory the job may use.
        algebraic_numbers: Names with their minimal polynomials over Q, such as `a^2-a-1`.
            `sqrt(2)` needs no declaration.
        characteristic: 0, or a prime below 2^62.
        f: A polynomial, which stands for the ideal that `ideal` names. A list is the
            `generators`.
        generators: In place of `f`.
        ideal: Which ideal of `f`.
        point: Coordinates, in the variables' sequence or named as in `y=0`. Results are in
            coordinates centred on the point.
        order: A local order, if a declared ring's is not to be used.
        weights: A positive integer for each variable. The lower weighted degree is then the
            greater, and the order only breaks ties: `negdegrevlex` becomes Singular's `ws`, and
            `negdeglex` its `Ws`.
        reduce: Polynomials to test for membership, in the same coordinates as `f` or
            `generators`.
        """
        return self._ask(LOCAL_RING, locals())

    @overload
    def spectrum(
        self, f:Formula|None=None, *, variables:Formulas|None=None, format:str|None=None,
        prove:bool|None=None, cache:bool|None=None, timeout_seconds:float|None=None,
        memory_mib:float|None=None, algebraic_numbers:str|Mapping[Any,Formula]|None=None,
        point:Point|None=None
    ) -> SpectrumResult: ...
    @overload
    def spectrum(
        self, f:Iterable[Formula]|Mapping[Any,Formula], *, variables:Formulas|None=None,
        format:str|None=None, prove:bool|None=None, cache:bool|None=None,
        timeout_seconds:float|None=None, memory_mib:float|None=None,
        algebraic_numbers:str|Mapping[Any,Formula]|None=None, point:Point|None=None
    ) -> Rows: ...
    def spectrum(
        self, f:Any=None, *, variables:Formulas|None=None, format:str|None=None,
        prove:bool|None=None, cache:bool|None=None, timeout_seconds:float|None=None,
        memory_mib:float|None=None, algebraic_numbers:str|Mapping[Any,Formula]|None=None,
        point:Point|None=None
    ) -> Any:
        """The spectrum of an isolated singularity, its spectral pairs and its monodromy.

        variables: The variables, in order. By default a declared ring's, or else the names that
            occur.
        format: How the result's polynomials are written.
        prove: Whether the answer must be proved, however long that takes.
        cache: `false` computes afresh, reusing nothing.
        timeout_seconds: How many seconds the job may run; time in the queue does not count.
        memory_mib: How many MiB of memory the job may use.
        algebraic_numbers: Names with their minimal polynomials over Q, such as `a^2-a-1`.
            `sqrt(2)` needs no declaration.
        f: The polynomial.
        point: Coordinates, in the variables' sequence or named as in `y=0`.
        """
        return self._ask(SPECTRUM, locals())

    @overload
    def parametric_stratification(
        self, f:Formula|None=None, *, variables:Formulas|None=None, format:str|None=None,
        prove:bool|None=None, cache:bool|None=None, timeout_seconds:float|None=None,
        memory_mib:float|None=None, generators:Formulas|None=None, ideal:str|None=None,
        point:Point|None=None, order:str|None=None, weights:Formulas|None=None,
        notation:str|None=None, parameters:Formulas|None=None, assume:Mapping[str,Any]|None=None,
        reduce:Formulas|None=None
    ) -> ParametricStratificationResult: ...
    @overload
    def parametric_stratification(
        self, f:Iterable[Formula]|Mapping[Any,Formula], *, variables:Formulas|None=None,
        format:str|None=None, prove:bool|None=None, cache:bool|None=None,
        timeout_seconds:float|None=None, memory_mib:float|None=None, generators:Formulas|None=None,
        ideal:str|None=None, point:Point|None=None, order:str|None=None, weights:Formulas|None=None,
        notation:str|None=None, parameters:Formulas|None=None, assume:Mapping[str,Any]|None=None,
        reduce:Formulas|None=None
    ) -> Rows: ...
    def parametric_stratification(
        self, f:Any=None, *, variables:Formulas|None=None, format:str|None=None,
        prove:bool|None=None, cache:bool|None=None, timeout_seconds:float|None=None,
        memory_mib:float|None=None, generators:Formulas|None=None, ideal:str|None=None,
        point:Point|None=None, order:str|None=None, weights:Formulas|None=None,
        notation:str|None=None, parameters:Formulas|None=None, assume:Mapping[str,Any]|None=None,
        reduce:Formulas|None=None
    ) -> Any:
        """The parameter space of a family, cut into strata with their bases.

        variables: The variables, in order. By default a declared ring's, or else the names that
            occur.
        format: How the result's polynomials are written.
        prove: Whether the answer must be proved, however long that takes.
        cache: `false` computes afresh, reusing nothing.
        timeout_seconds: How many seconds the job may run; time in the queue does not count.
        memory_mib: How many MiB of memory the job may use.
        f: A polynomial, which stands for the ideal that `ideal` names. A list is the
            `generators`.
        generators: In place of `f`.
        ideal: Which ideal of `f`.
        point: Coordinates, in the variables' sequence or named as in `y=0`. Results are in
            coordinates centred on the point.
        order: A local or a global order, if a declared ring's is not to be used.
        weights: A positive integer for each variable. The order then only breaks ties in the
            weighted degree.
        notation: How local cohomology classes are written.
        parameters: Names that range over the complex numbers, and may occur in any coefficient.
            They are needed unless a declared ring has some.
        assume: Assumptions
        reduce: Polynomials to reduce. Strata are cut so that membership is constant on each.
        """
        return self._ask(PARAMETRIC_STRATIFICATION, locals())

    @overload
    def b_function(
        self, f:Formula|None=None, *, variables:Formulas|None=None, format:str|None=None,
        prove:bool|None=None, cache:bool|None=None, timeout_seconds:float|None=None,
        memory_mib:float|None=None, algebraic_numbers:str|Mapping[Any,Formula]|None=None,
        generators:Formulas|None=None, weights:Formulas|None=None, point:Point|None=None,
        operator:bool|None=None
    ) -> BFunctionResult: ...
    @overload
    def b_function(
        self, f:Iterable[Formula]|Mapping[Any,Formula], *, variables:Formulas|None=None,
        format:str|None=None, prove:bool|None=None, cache:bool|None=None,
        timeout_seconds:float|None=None, memory_mib:float|None=None,
        algebraic_numbers:str|Mapping[Any,Formula]|None=None, generators:Formulas|None=None,
        weights:Formulas|None=None, point:Point|None=None, operator:bool|None=None
    ) -> Rows: ...
    def b_function(
        self, f:Any=None, *, variables:Formulas|None=None, format:str|None=None,
        prove:bool|None=None, cache:bool|None=None, timeout_seconds:float|None=None,
        memory_mib:float|None=None, algebraic_numbers:str|Mapping[Any,Formula]|None=None,
        generators:Formulas|None=None, weights:Formulas|None=None, point:Point|None=None,
        operator:bool|None=None
    ) -> Any:
        """The Bernstein-Sato polynomial of a function or an ideal, global or at a point.

        variables: The variables, in order. By default a declared ring's, or else the names that
            occur.
        format: How the result's polynomials are written.
        prove: Whether the answer must be proved, however long that takes.
        cache: `false` computes afresh, reusing nothing.
        timeout_seconds: How many seconds the job may run; time in the queue does not count.
        memory_mib: How many MiB of memory the job may use.
        algebraic_numbers: Names with their minimal polynomials over Q, such as `a^2-a-1`.
            `sqrt(2)` needs no declaration.
        f: The polynomial. A list is the `generators`.
        generators: In place of `f`, those of an ideal.
        weights: A hint: positive weights for which `f` is homogeneous, or nearly. They can
            change the time taken, and are found by themselves otherwise.
        point: Coordinates, for the local b-function there.
        operator: Whether to give the operator of the functional equation.
        """
        return self._ask(B_FUNCTION, locals())

    @overload
    def b_function_stratification(
        self, f:Formula|None=None, *, variables:Formulas|None=None, format:str|None=None,
        prove:bool|None=None, cache:bool|None=None, timeout_seconds:float|None=None,
        memory_mib:float|None=None, weights:Formulas|None=None, operator:bool|None=None
    ) -> BFunctionStratificationResult: ...
    @overload
    def b_function_stratification(
        self, f:Iterable[Formula]|Mapping[Any,Formula], *, variables:Formulas|None=None,
        format:str|None=None, prove:bool|None=None, cache:bool|None=None,
        timeout_seconds:float|None=None, memory_mib:float|None=None, weights:Formulas|None=None,
        operator:bool|None=None
    ) -> Rows: ...
    def b_function_stratification(
        self, f:Any=None, *, variables:Formulas|None=None, format:str|None=None,
        prove:bool|None=None, cache:bool|None=None, timeout_seconds:float|None=None,
        memory_mib:float|None=None, weights:Formulas|None=None, operator:bool|None=None
    ) -> Any:
        """The local Bernstein-Sato polynomial at every point of the space.

        variables: The variables, in order. By default a declared ring's, or else the names that
            occur.
        format: How the result's polynomials are written.
        prove: Whether the answer must be proved, however long that takes.
        cache: `false` computes afresh, reusing nothing.
        timeout_seconds: How many seconds the job may run; time in the queue does not count.
        memory_mib: How many MiB of memory the job may use.
        f: The polynomial.
        weights: A hint: positive weights for which `f` is homogeneous, or nearly. They can
            change the time taken, and are found by themselves otherwise.
        operator: Whether to give operators of the functional equation on each stratum.
        """
        return self._ask(B_FUNCTION_STRATIFICATION, locals())

    @overload
    def bernstein_sato_ideal(
        self, factors:Formulas|None=None, *, variables:Formulas|None=None, format:str|None=None,
        prove:bool|None=None, cache:bool|None=None, timeout_seconds:float|None=None,
        memory_mib:float|None=None, weights:Formulas|None=None, point:Point|None=None
    ) -> BernsteinSatoIdealResult: ...
    @overload
    def bernstein_sato_ideal(
        self, factors:Iterable[Iterable[Formula]]|Mapping[Any,Formulas], *,
        variables:Formulas|None=None, format:str|None=None, prove:bool|None=None,
        cache:bool|None=None, timeout_seconds:float|None=None, memory_mib:float|None=None,
        weights:Formulas|None=None, point:Point|None=None
    ) -> Rows: ...
    def bernstein_sato_ideal(
        self, factors:Any=None, *, variables:Formulas|None=None, format:str|None=None,
        prove:bool|None=None, cache:bool|None=None, timeout_seconds:float|None=None,
        memory_mib:float|None=None, weights:Formulas|None=None, point:Point|None=None
    ) -> Any:
        """The Bernstein-Sato ideal of several polynomials, global or at a point.

        variables: The variables, in order. By default a declared ring's, or else the names that
            occur.
        format: How the result's polynomials are written.
        prove: Whether the answer must be proved, however long that takes.
        cache: `false` computes afresh, reusing nothing.
        timeout_seconds: How many seconds the job may run; time in the queue does not count.
        memory_mib: How many MiB of memory the job may use.
        factors: The polynomials f1, ..., fp, whose exponents are s1, ..., sp. They may have
            common factors.
        weights: A hint: positive weights for which the factors are homogeneous, or nearly. They
            can change the time taken, and are found by themselves otherwise.
        point: Coordinates, for the local ideal there.
        """
        return self._ask(BERNSTEIN_SATO_IDEAL, locals())

    @overload
    def bernstein_sato_stratification(
        self, factors:Formulas|None=None, *, variables:Formulas|None=None, format:str|None=None,
        prove:bool|None=None, cache:bool|None=None, timeout_seconds:float|None=None,
        memory_mib:float|None=None, weights:Formulas|None=None
    ) -> BernsteinSatoStratificationResult: ...
    @overload
    def bernstein_sato_stratification(
        self, factors:Iterable[Iterable[Formula]]|Mapping[Any,Formulas], *,
        variables:Formulas|None=None, format:str|None=None, prove:bool|None=None,
        cache:bool|None=None, timeout_seconds:float|None=None, memory_mib:float|None=None,
        weights:Formulas|None=None
    ) -> Rows: ...
    def bernstein_sato_stratification(
        self, factors:Any=None, *, variables:Formulas|None=None, format:str|None=None,
        prove:bool|None=None, cache:bool|None=None, timeout_seconds:float|None=None,
        memory_mib:float|None=None, weights:Formulas|None=None
    ) -> Any:
        """The local Bernstein-Sato ideal at every point of the space.

        variables: The variables, in order. By default a declared ring's, or else the names that
            occur.
        format: How the result's polynomials are written.
        prove: Whether the answer must be proved, however long that takes.
        cache: `false` computes afresh, reusing nothing.
        timeout_seconds: How many seconds the job may run; time in the queue does not count.
        memory_mib: How many MiB of memory the job may use.
        factors: The polynomials f1, ..., fp, whose exponents are s1, ..., sp. They may have
            common factors.
        weights: A hint: positive weights for which the factors are homogeneous, or nearly. They
            can change the time taken, and are found by themselves otherwise.
        """
        return self._ask(BERNSTEIN_SATO_STRATIFICATION, locals())

    @overload
    def multiplier_ideals(
        self, f:Formula|None=None, *, variables:Formulas|None=None, format:str|None=None,
        prove:bool|None=None, cache:bool|None=None, timeout_seconds:float|None=None,
        memory_mib:float|None=None, generators:Formulas|None=None, point:Point|None=None,
        below:Formula|None=None
    ) -> MultiplierIdealsResult: ...
    @overload
    def multiplier_ideals(
        self, f:Iterable[Formula]|Mapping[Any,Formula], *, variables:Formulas|None=None,
        format:str|None=None, prove:bool|None=None, cache:bool|None=None,
        timeout_seconds:float|None=None, memory_mib:float|None=None, generators:Formulas|None=None,
        point:Point|None=None, below:Formula|None=None
    ) -> Rows: ...
    def multiplier_ideals(
        self, f:Any=None, *, variables:Formulas|None=None, format:str|None=None,
        prove:bool|None=None, cache:bool|None=None, timeout_seconds:float|None=None,
        memory_mib:float|None=None, generators:Formulas|None=None, point:Point|None=None,
        below:Formula|None=None
    ) -> Any:
        """Jumping numbers with their multiplier ideals, global or at a point.

        variables: The variables, in order. By default a declared ring's, or else the names that
            occur.
        format: How the result's polynomials are written.
        prove: Whether the answer must be proved, however long that takes.
        cache: `false` computes afresh, reusing nothing.
        timeout_seconds: How many seconds the job may run; time in the queue does not count.
        memory_mib: How many MiB of memory the job may use.
        f: The polynomial. A list is the `generators`.
        generators: In place of `f`, those of an ideal.
        point: Coordinates, for the jumps there. The ideals are then in coordinates centred on
            the point.
        below: A positive rational, such as `3/2`. The jumps less than it are listed. By default
            it is 1 for `f`, and else the number of generators.
        """
        return self._ask(MULTIPLIER_IDEALS, locals())

    @overload
    def parametric_b_function(
        self, f:Formula|None=None, *, variables:Formulas|None=None, format:str|None=None,
        prove:bool|None=None, cache:bool|None=None, timeout_seconds:float|None=None,
        memory_mib:float|None=None, parameters:Formulas|None=None, point:Point|None=None,
        assume_zero:Formulas|None=None, exclude:Formulas|None=None
    ) -> ParametricBFunctionResult: ...
    @overload
    def parametric_b_function(
        self, f:Iterable[Formula]|Mapping[Any,Formula], *, variables:Formulas|None=None,
        format:str|None=None, prove:bool|None=None, cache:bool|None=None,
        timeout_seconds:float|None=None, memory_mib:float|None=None, parameters:Formulas|None=None,
        point:Point|None=None, assume_zero:Formulas|None=None, exclude:Formulas|None=None
    ) -> Rows: ...
    def parametric_b_function(
        self, f:Any=None, *, variables:Formulas|None=None, format:str|None=None,
        prove:bool|None=None, cache:bool|None=None, timeout_seconds:float|None=None,
        memory_mib:float|None=None, parameters:Formulas|None=None, point:Point|None=None,
        assume_zero:Formulas|None=None, exclude:Formulas|None=None
    ) -> Any:
        """The parameter space of a family, cut by the local b-function.

        variables: The variables, in order. By default a declared ring's, or else the names that
            occur.
        format: How the result's polynomials are written.
        prove: Whether the answer must be proved, however long that takes.
        cache: `false` computes afresh, reusing nothing.
        timeout_seconds: How many seconds the job may run; time in the queue does not count.
        memory_mib: How many MiB of memory the job may use.
        f: The family: a polynomial in the variables and the parameters.
        parameters: Names that range over the complex numbers, and may occur in any coefficient.
            They are needed unless a declared ring has some.
        point: Where the local b-functions are taken. Coordinates, in the variables' sequence or
            named as in `y=0`.
        assume_zero: Only parameters at which these vanish are taken.
        exclude: Their common zeros are removed. To ask that a and b both be non-zero, give
            `a*b`.
        """
        return self._ask(PARAMETRIC_B_FUNCTION, locals())

    @overload
    def annihilator(
        self, f:Formula|None=None, *, variables:Formulas|None=None, format:str|None=None,
        prove:bool|None=None, cache:bool|None=None, timeout_seconds:float|None=None,
        memory_mib:float|None=None, factors:Formulas|None=None, weights:Formulas|None=None
    ) -> AnnihilatorResult: ...
    @overload
    def annihilator(
        self, f:Iterable[Formula]|Mapping[Any,Formula], *, variables:Formulas|None=None,
        format:str|None=None, prove:bool|None=None, cache:bool|None=None,
        timeout_seconds:float|None=None, memory_mib:float|None=None, factors:Formulas|None=None,
        weights:Formulas|None=None
    ) -> Rows: ...
    def annihilator(
        self, f:Any=None, *, variables:Formulas|None=None, format:str|None=None,
        prove:bool|None=None, cache:bool|None=None, timeout_seconds:float|None=None,
        memory_mib:float|None=None, factors:Formulas|None=None, weights:Formulas|None=None
    ) -> Any:
        """The differential operators that annihilate f^s.

        variables: The variables, in order. By default a declared ring's, or else the names that
            occur.
        format: How the result's polynomials are written.
        prove: Whether the answer must be proved, however long that takes.
        cache: `false` computes afresh, reusing nothing.
        timeout_seconds: How many seconds the job may run; time in the queue does not count.
        memory_mib: How many MiB of memory the job may use.
        f: The polynomial. A list is the `factors`.
        factors: In place of `f`: polynomials f1, ..., fp, for the annihilator of f1^s1 ...
            fp^sp.
        weights: A hint: positive weights for which `f` is homogeneous, or nearly. They can
            change the time taken, and are found by themselves otherwise.
        """
        return self._ask(ANNIHILATOR, locals())

    @overload
    def holonomic_system(
        self, generators:Formulas|None=None, *, variables:Formulas|None=None, format:str|None=None,
        prove:bool|None=None, cache:bool|None=None, timeout_seconds:float|None=None,
        memory_mib:float|None=None, f:Formula|None=None, point:Point|None=None,
        notation:str|None=None, max_order:float|None=None
    ) -> HolonomicSystemResult: ...
    @overload
    def holonomic_system(
        self, generators:Iterable[Iterable[Formula]]|Mapping[Any,Formulas], *,
        variables:Formulas|None=None, format:str|None=None, prove:bool|None=None,
        cache:bool|None=None, timeout_seconds:float|None=None, memory_mib:float|None=None,
        f:Formula|None=None, point:Point|None=None, notation:str|None=None,
        max_order:float|None=None
    ) -> Rows: ...
    def holonomic_system(
        self, generators:Any=None, *, variables:Formulas|None=None, format:str|None=None,
        prove:bool|None=None, cache:bool|None=None, timeout_seconds:float|None=None,
        memory_mib:float|None=None, f:Formula|None=None, point:Point|None=None,
        notation:str|None=None, max_order:float|None=None
    ) -> Any:
        """The differential operators that annihilate the class [1/(f1...fn)].

        variables: The variables, in order. By default a declared ring's, or else the names that
            occur.
        format: How the result's polynomials are written.
        prove: Whether the answer must be proved, however long that takes.
        cache: `false` computes afresh, reusing nothing.
        timeout_seconds: How many seconds the job may run; time in the queue does not count.
        memory_mib: How many MiB of memory the job may use.
        generators: The polynomials.
        f: In place of `generators`, it stands for its partial derivatives. A list is the
            `generators`.
        point: Rational coordinates that pick one component. Only that zero then has to be
            isolated.
        notation: How local cohomology classes are written.
        max_order: Stops after the operators of this order.
        """
        return self._ask(HOLONOMIC_SYSTEM, locals())

    @overload
    def primary_decomposition(
        self, generators:Formulas|None=None, *, variables:Formulas|None=None, format:str|None=None,
        prove:bool|None=None, cache:bool|None=None, timeout_seconds:float|None=None,
        memory_mib:float|None=None, f:Formula|None=None, point:Point|None=None
    ) -> PrimaryDecompositionResult: ...
    @overload
    def primary_decomposition(
        self, generators:Iterable[Iterable[Formula]]|Mapping[Any,Formulas], *,
        variables:Formulas|None=None, format:str|None=None, prove:bool|None=None,
        cache:bool|None=None, timeout_seconds:float|None=None, memory_mib:float|None=None,
        f:Formula|None=None, point:Point|None=None
    ) -> Rows: ...
    def primary_decomposition(
        self, generators:Any=None, *, variables:Formulas|None=None, format:str|None=None,
        prove:bool|None=None, cache:bool|None=None, timeout_seconds:float|None=None,
        memory_mib:float|None=None, f:Formula|None=None, point:Point|None=None
    ) -> Any:
        """The primary decomposition over Q of an ideal with finitely many zeros.

        variables: The variables, in order. By default a declared ring's, or else the names that
            occur.
        format: How the result's polynomials are written.
        prove: Whether the answer must be proved, however long that takes.
        cache: `false` computes afresh, reusing nothing.
        timeout_seconds: How many seconds the job may run; time in the queue does not count.
        memory_mib: How many MiB of memory the job may use.
        generators: The polynomials.
        f: In place of `generators`, it stands for its partial derivatives. A list is the
            `generators`.
        point: Rational coordinates that pick one component. Only that zero then has to be
            isolated.
        """
        return self._ask(PRIMARY_DECOMPOSITION, locals())

    @overload
    def residue(
        self, generators:Formulas|None=None, *, variables:Formulas|None=None, format:str|None=None,
        prove:bool|None=None, cache:bool|None=None, timeout_seconds:float|None=None,
        memory_mib:float|None=None, f:Formula|None=None, point:Point|None=None,
        numerator:Formula|None=None
    ) -> ResidueResult: ...
    @overload
    def residue(
        self, generators:Iterable[Iterable[Formula]]|Mapping[Any,Formulas], *,
        variables:Formulas|None=None, format:str|None=None, prove:bool|None=None,
        cache:bool|None=None, timeout_seconds:float|None=None, memory_mib:float|None=None,
        f:Formula|None=None, point:Point|None=None, numerator:Formula|None=None
    ) -> Rows: ...
    def residue(
        self, generators:Any=None, *, variables:Formulas|None=None, format:str|None=None,
        prove:bool|None=None, cache:bool|None=None, timeout_seconds:float|None=None,
        memory_mib:float|None=None, f:Formula|None=None, point:Point|None=None,
        numerator:Formula|None=None
    ) -> Any:
        """The local Grothendieck residues of numerator/(f1...fn), and their total.

        variables: The variables, in order. By default a declared ring's, or else the names that
            occur.
        format: How the result's polynomials are written.
        prove: Whether the answer must be proved, however long that takes.
        cache: `false` computes afresh, reusing nothing.
        timeout_seconds: How many seconds the job may run; time in the queue does not count.
        memory_mib: How many MiB of memory the job may use.
        generators: The polynomials.
        f: In place of `generators`, it stands for its partial derivatives. A list is the
            `generators`.
        point: Rational coordinates that pick one component. Only that zero then has to be
            isolated.
        numerator: The h of h/(f1...fn).
        """
        return self._ask(RESIDUE, locals())
