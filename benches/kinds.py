"""For each job kind: Singular's ways to the answer, and a form in which answers compare."""

from collections import Counter
from collections.abc import Callable, Iterable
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


def roots(found: list[Json]) -> list[tuple[Fraction, int]]:
    return sorted((Fraction(root["root"]), root["multiplicity"]) for root in found)


def b_function_methods(request: Json) -> list[Method]:
    variables = ",".join(request["variables"])
    report = 'for (int k = 1; k <= ncols(b[1]); k++) { string(b[1][k], " ", b[2][k]); }'

    def read(lines: list[str]) -> object:
        return sorted((Fraction(line.split()[0]), int(line.split()[1])) for line in lines)

    def method(name: str, library: str, order: str) -> Method:
        setup = f'LIB "{library}.lib"; ring r = 0, ({variables}), {order}; poly f = {request["f"]};'
        return Method(name, setup, f"list b = {name}(f);", report, read)

    # `bernstein` is local: it applies only where the origin is the one singular point.
    local = method("bernstein", "gmssing", "ds")
    local.setup += f"""
        int here = vdim(std(ideal(f) + jacob(f)));
        ring global = 0, ({variables}), dp; poly f = imap(r, f);
        if (here < 0 or here != vdim(std(ideal(f) + jacob(f)))) {{ ERROR("not local"); }}
        setring r;
    """
    local.timed = f"if (here >= 0) {{ {local.timed} }}"
    return [local, method("bfctAnn", "bfun", "dp"), method("bfct", "bfun", "dp")]


def exponents(request: Json, name: str = "s{}") -> list[str]:
    return [name.format(number + 1) for number in range(len(request["factors"]))]


def bernstein_sato_methods(request: Json) -> list[Method]:
    """Both procedures, with `slimgb` and with `std`. Singular has no local ideals."""
    setup = f"""
        LIB "dmod.lib"; LIB "dmodideal.lib";
        ring r = 0, ({",".join(request["variables"])}), dp; ideal F = {",".join(request["factors"])};
    """
    # A principal ideal can come as a list of factors and their multiplicities.
    report = f"""
        setring D; ideal found = 1; int k;
        if (typeof(BS) == "list") {{
            for (k = 1; k <= ncols(BS[1]); k++) {{ found = found * BS[1][k]^BS[2][k]; }}
        }} else {{ found = BS; }}
        ring exponents = 0, (s(1..{len(request["factors"])})), dp; short = 0; option(redSB);
        ideal basis = simplify(std(imap(D, found)), 1);
        for (k = 1; k <= ncols(basis); k++) {{ string(basis[k]); }}
    """

    def read(lines: list[str]) -> object:
        return values(lines, exponents(request, "s({})"))

    calls = [
        f"{procedure}(F{engine})"
        for engine in ("", ", 1")
        for procedure in ("annfsBMI", "BernsteinSatoIdeal")
    ]
    methods = [Method(call, setup, f"def D = {call};", report, read) for call in calls]
    return [] if "point" in request else methods


def parametric_methods(request: Json) -> list[Method]:
    """Singular has no local counterpart, so its ideal gets a power of the maximal ideal."""
    tjurina = ", f" if request.get("ideal") == "tjurina" else ""
    # The power is the least that suits the generic member, and is found off the clock.
    setup = f"""
        LIB "grobcov.lib";
        ring l = (0, {",".join(request["parameters"])}), ({",".join(request["variables"])}), ds;
        poly f = {request["f"]}; ideal i = jacob(f){tjurina};
        int depth = deg(highcorner(std(i))) + 1;
        ring r = (0, {",".join(request["parameters"])}), ({",".join(request["variables"])}), dp;
        ideal i = imap(l, i), maxideal(depth);
    """
    report = 'ideal leads = cover[1][1]; attrib(leads, "isSB", 1); vdim(leads);'
    timed = "list cover = grobcov(i);"
    return [Method("grobcov", setup, timed, report, lambda lines: int(lines[-1]))]


def residue_methods(request: Json) -> list[Method]:
    """The transformation law: write unit * x_i^power in the generators, and read a coefficient."""
    setup = f"""
        ring r = 0, ({",".join(request["variables"])}), ds; short = 0;
        ideal i = jacob({request["f"]}); poly h = {request["numerator"]};
        int n = nvars(r); int k; ideal powers; poly top = 1; matrix units;
    """
    timed = """
        ideal g = std(i);
        for (k = 1; k <= n; k++) {
            powers[k] = var(k);
            while (reduce(powers[k], g) != 0) { powers[k] = powers[k] * var(k); }
            top = top * powers[k] / var(k);
        }
        matrix m = lift(i, powers, units);
        poly series = jet(jet(h * det(jet(m, deg(top))), deg(top)), det(units), deg(top));
        number residue = 0;
        for (k = 1; k <= size(series); k++) {
            if (leadmonom(series[k]) == top) { residue = leadcoef(series[k]); }
        }
    """
    return [Method("lift", setup, timed, "residue;", lambda lines: Fraction(lines[-1]))]


def type_methods(request: Json) -> list[Method]:
    """Only the Milnor number and the corank are compared: it takes a W#1,1 here for W12."""
    setup = f"""
        LIB "classify.lib";
        ring r = 0, ({",".join(request["variables"])}), ds; poly f = {request["f"]};
    """
    report = 'string(milnor(f), " ", corank(f));'

    def read(lines: list[str]) -> object:
        return tuple(map(int, lines[-1].split()))

    return [Method("classify", setup, "poly normal = classify(f);", report, read)]


def spectrum_methods(request: Json) -> list[Method]:
    """The spectral pairs hold the monodromy. For `monodromy`, only its Jordan blocks are asked."""
    setup = f"""
        LIB "gmssing.lib";
        ring r = 0, ({",".join(request["variables"])}), ds; poly f = {request["f"]};
    """
    report = """for (int k = 1; k <= ncols(found[1]); k++) {
        string(found[1][k], " ", found[2][k], " ", found[3][k]); }"""

    def of_monodromy(lines: list[str]) -> object:
        rows = map(str.split, lines)
        return tally((-Fraction(turns) % 1, int(size), int(count)) for turns, size, count in rows)

    def of_pairs(lines: list[str]) -> object:
        # A block of size k + 1 has one pair of each weight from n - 1 - k to n - 1 + k, in steps of 2.
        centre = len(request["variables"]) - 1
        blocks = []
        for number, weight, count in map(str.split, lines):
            turns, size = Fraction(number) % 1, int(weight) - centre + 1
            blocks += [(turns, size, int(count)), (turns, size - 2, -int(count))]
        return tally(block for block in blocks if block[1] > 0)

    return [
        Method("monodromy", setup, "list found = monodromy(f);", report, of_monodromy),
        Method("sppairs", setup, "list found = sppairs(f);", report, of_pairs),
    ]


def tally(blocks: Iterable[tuple[Fraction, int, int]]) -> dict[tuple[Fraction, int], int]:
    """How many Jordan blocks there are of each eigenvalue, in turns, and size."""
    counts: Counter[tuple[Fraction, int]] = Counter()
    for turns, size, count in blocks:
        counts[turns, size] += count
    return {block: count for block, count in counts.items() if count}


def jumps(request: Json, listed: list[Json]) -> list[tuple[Fraction, list[int]]]:
    """Those of the listed numbers that are below the bound, and at which the ideal changes."""
    below = Fraction(request.get("below", len(request.get("generators", "f"))))
    found = [(Fraction(0), [1])]
    for jump in listed:
        ideal = values(jump["ideal"], request["variables"])
        if Fraction(jump["value"]) < below and ideal != found[-1][1]:
            found.append((Fraction(jump["value"]), ideal))
    return found[1:]


KINDS = {
    "spectrum": Kind(
        spectrum_methods,
        lambda _, result: tally(
            (Fraction(block["turns"]), block["size"], block["count"])
            for block in result["jordan_blocks"]
        ),
    ),
    "multiplier-ideals": Kind(
        lambda _: [], lambda request, result: jumps(request, result["jumps"])
    ),
    "invariants": Kind(
        type_methods,
        lambda _, result: result["type"] and (result["milnor_number"], result["corank"]),
    ),
    "standard-basis": Kind(
        standard_basis_methods,
        lambda request, result: values(result["basis"], request["variables"]),
    ),
    "b-function": Kind(b_function_methods, lambda _, result: roots(result["roots"])),
    "b-function-stratification": Kind(lambda _: [], lambda _, result: len(result["strata"])),
    "bernstein-sato-ideal": Kind(
        bernstein_sato_methods,
        lambda request, result: values(result["generators"], exponents(request)),
    ),
    "bernstein-sato-stratification": Kind(lambda _: [], lambda _, result: len(result["strata"])),
    "parametric-stratification": Kind(
        parametric_methods, lambda _, result: result["strata"][0]["multiplicity"]
    ),
    "parametric-b-function": Kind(lambda _: [], lambda _, result: len(result["strata"])),
    "holonomic-system": Kind(lambda _: [], lambda _, result: len(result["components"])),
    "residue": Kind(residue_methods, lambda _, result: Fraction(result["total"])),
}
