"""Local rings of seeded random ideals beside Singular's std, as a Markdown table."""

import argparse
import random
import statistics
import sys
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import singular
from server import RELEASE_BINARY, Json, Run, Server, serve

NAMES = ["x", "y", "z", "w", "v"]
# Below this, a time says more about start-up than about the method.
LEAST_PEER_SECONDS = 0.1


@dataclass
class Draw:
    """Random polynomials in the first so many names."""

    source: random.Random
    count: int

    def polynomial(self, terms: int, lowest: int, highest: int) -> str:
        def term() -> str:
            coefficient = self.source.randint(1, 9) * self.source.choice([1, -1])
            factors = self.source.choices(
                NAMES[: self.count], k=self.source.randint(lowest, highest)
            )
            powers = [f"{name}^{factors.count(name)}" for name in sorted(set(factors))]
            return "*".join([f"({coefficient})", *powers])

        return f"({'+'.join(term() for _ in range(terms))})"

    def unit(self) -> str:
        return f"(1+{self.polynomial(2, 1, 2)})"


def complete_intersection(source: random.Random) -> Json:
    draw = Draw(source, source.randint(3, 5))
    count = source.randint(2, draw.count - 1)
    return request(draw, generators=[draw.polynomial(5, 2, 6) for _ in range(count)])


def determinantal(source: random.Random) -> Json:
    """The maximal minors of a matrix with two rows and three columns."""
    draw = Draw(source, source.randint(3, 4))
    top, bottom = ([draw.polynomial(2, 1, 4) for _ in range(3)] for _ in range(2))
    pairs = [(0, 1), (0, 2), (1, 2)]
    return request(
        draw, generators=[f"{top[i]}*{bottom[j]}-{top[j]}*{bottom[i]}" for i, j in pairs]
    )


def singular_along_a_curve(source: random.Random) -> Json:
    """The Jacobian or Tjurina ideal of a function in the square of a curve's ideal."""
    draw = Draw(source, 3)
    g, h = (draw.polynomial(3, 1, 4) for _ in range(2))
    f = f"{g}^2*{draw.polynomial(2, 0, 2)}+{h}^{source.randint(2, 3)}"
    return request(draw, f=f, ideal=source.choice(["jacobian", "tjurina"]))


def sparse_hypersurface(source: random.Random) -> Json:
    """The Jacobian ideal of a few random terms. Most such singularities are not isolated."""
    draw = Draw(source, source.randint(3, 4))
    return request(draw, f=draw.polynomial(source.randint(5, 8), 3, 8), ideal="jacobian")


def disguised_monomial_curve(source: random.Random) -> Json:
    """Herzog's three binomials in other coordinates, each times a unit."""
    draw = Draw(source, 3)
    x, y, z = (f"({name}+{draw.polynomial(1, 2, 3)})" for name in NAMES[:3])
    a, b, c, d, e, f = (source.randint(1, 3) for _ in range(6))
    binomials = [
        f"{x}^{a + d}-{y}^{e}*{z}^{c}",
        f"{y}^{b + e}-{x}^{a}*{z}^{f}",
        f"{z}^{c + f}-{x}^{d}*{y}^{b}",
    ]
    return request(draw, generators=[f"({binomial})*{draw.unit()}" for binomial in binomials])


def request(draw: Draw, **ideal: object) -> Json:
    return {"variables": NAMES[: draw.count], "order": "negdegrevlex", "format": "terms", **ideal}


FAMILIES: list[Callable[[random.Random], Json]] = [
    complete_intersection,
    determinantal,
    singular_along_a_curve,
    sparse_hypersurface,
    disguised_monomial_curve,
]


def cases(seed: int, count: int) -> list[tuple[str, Json]]:
    """So many of each family."""
    names = [(family, f"{family.__name__}-{k}") for family in FAMILIES for k in range(count)]
    return [(name, family(random.Random(f"{seed} {name}"))) for family, name in names]


def std(case: Json) -> singular.Method:
    if "f" in case:
        itself = ", f" if case["ideal"] == "tjurina" else ""
        ideal = f"poly f = {case['f']}; ideal i = jacob(f){itself};"
    else:
        ideal = f"ideal i = {', '.join(case['generators'])};"
    return singular.Method(
        "std",
        setup=f"ring r = 0, ({', '.join(case['variables'])}), ds; {ideal}",
        timed="ideal s = std(i);",
        report="""
            s = simplify(lead(s), 32 + 8 + 2); print(string(dim(std(s)), ",", mult(std(s))));
            for (int k = 1; k <= size(s); k++) { print(string(leadexp(s[k]))); }
        """,
        read=lambda lines: (lines[0], sorted(lines[1:])),
    )


def answer(result: Json) -> object:
    """The dimension, the multiplicity and the leading monomials."""
    leads = [",".join(map(str, terms[0]["exponents"])) for terms in result["standard_basis"]]
    return f"{result['dimension']},{result['multiplicity']}", sorted(leads)


def run_locoh(server: Server, case: Json, limit: float) -> Run:
    seconds, job = server.post("local-ring", case | {"cache": False, "timeout_seconds": limit})
    return Run("locoh", seconds, 0, 0, answer(job["result"]) if "result" in job else None)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--locoh", type=Path, default=RELEASE_BINARY)
    parser.add_argument("--singular", default="Singular", help="the program to run")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--count", type=int, default=20, help="inputs of each family")
    parser.add_argument("--limit", type=float, default=10, help="seconds for either system")
    arguments = parser.parse_args()
    print("| input | locoh s | Singular s | ratio | |\n| --- | ---: | ---: | ---: | --- |")
    ratios: list[float] = []
    finished: list[float] = []
    all_right = True
    with serve(arguments.locoh) as server:
        for name, case in cases(arguments.seed, arguments.count):
            theirs = singular.run(arguments.singular, std(case), arguments.limit)
            if theirs.seconds == float("inf"):
                sys.exit(f"Singular ends in an error on {name}.")
            ours = run_locoh(server, case, arguments.limit)
            both = ours.answer is not None and theirs.answer is not None
            differs = both and ours.answer != theirs.answer
            all_right &= not differs
            ratio = theirs.seconds / ours.seconds
            if theirs.seconds >= LEAST_PEER_SECONDS:
                ratios.append(ratio)
                finished += [ratio] * (theirs.answer is not None)
            elif not differs and ours.seconds < LEAST_PEER_SECONDS:
                continue
            times = [f"{'>' * (run.answer is None)}{run.seconds:.3f}" for run in (ours, theirs)]
            verdict = "FAILED" if differs else "agree" if both else ""
            print(f"| {name} | {' | '.join(times)} | {ratio:.1f} | {verdict} |", flush=True)
    for label, found in ((f"takes {LEAST_PEER_SECONDS} s", ratios), ("also finishes", finished)):
        if found:
            summary = (
                f"geometric mean {statistics.geometric_mean(found):.1f}, worst {min(found):.1f}"
            )
            print(f"\nWhere Singular {label} ({len(found)} inputs): {summary}.")
    return 0 if all_right else 1


if __name__ == "__main__":
    sys.exit(main())
