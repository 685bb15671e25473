"""Reduced Gröbner bases in degrevlex beside msolve, on equal cores, as a Markdown table."""

import argparse
import os
import re
import subprocess
import sys
import tempfile
import time
from fractions import Fraction
from pathlib import Path

from server import RELEASE_BINARY, Run, serve

PRIME = 2**31 - 1
TERM = re.compile(r"([+-]?)([\d/]*)\*?([^+-]*)")


def katsura(n: int) -> tuple[list[str], list[str]]:
    """In n + 1 variables, with 2^n solutions."""
    names = [f"u{i}" for i in range(n + 1)]
    equations = ["+".join([names[0], *(f"2*{name}" for name in names[1:])]) + "-1"]
    for m in range(n):
        pairs = [tuple(sorted((abs(i), abs(m - i)))) for i in range(-n, n + 1) if abs(m - i) <= n]
        products = [
            f"{pairs.count((i, j))}*u{i}" + ("^2" if i == j else f"*u{j}")
            for i, j in sorted(set(pairs))
        ]
        equations.append("+".join(products) + f"-u{m}")
    return names, equations


def cyclic(n: int) -> tuple[list[str], list[str]]:
    names = [f"u{i}" for i in range(n)]
    sums = [
        "+".join("*".join(names[(i + j) % n] for j in range(k)) for i in range(n))
        for k in range(1, n)
    ]
    return names, [*sums, "*".join(names) + "-1"]


SYSTEMS = {f"katsura-{n}": katsura(n) for n in (9, 10, 11)} | {"cyclic-7": cyclic(7)}


def fingerprint(polynomials: list[str], names: list[str]) -> list[int]:
    """The values of the monic polynomials at one point modulo the prime."""
    point = {name: 3 ** (20 + 7 * k) % PRIME for k, name in enumerate(names)}
    values = []
    for polynomial in polynomials:
        terms = []
        for sign, digits, monomial in TERM.findall(polynomial)[:-1]:
            coefficient = Fraction(sign + (digits or "1"))
            residue = coefficient.numerator * pow(coefficient.denominator, -1, PRIME) % PRIME
            value = residue
            for name, exponent in re.findall(r"(u\d+)\^?(\d*)", monomial):
                value = value * pow(point[name], int(exponent or 1), PRIME) % PRIME
            terms.append((residue, value))
        values.append(sum(value for _, value in terms) * pow(terms[0][0], -1, PRIME) % PRIME)
    return sorted(values)


def run_msolve(program: list[str], system: str, characteristic: int, limit: float) -> Run:
    """The whole process, with its output to a file."""
    names, equations = SYSTEMS[system]
    with tempfile.TemporaryDirectory() as folder:
        given, found = Path(folder, "in"), Path(folder, "out")
        given.write_text(f"{','.join(names)}\n{characteristic}\n" + ",\n".join(equations) + "\n")
        command = [*program, "-g", "2", "-f", str(given), "-o", str(found)]
        before, start = os.times(), time.perf_counter()
        try:
            subprocess.run(command, check=True, timeout=limit, stdout=subprocess.DEVNULL)
        except subprocess.TimeoutExpired:
            return Run("msolve", limit, limit, 0, None)
        seconds, after = time.perf_counter() - start, os.times()
        cpu = sum(after[2:4]) - sum(before[2:4])
        text = re.sub(r"#.*|\s", "", found.read_text()).strip("[]:")
        return Run("msolve", seconds, cpu, 0, fingerprint(text.split(","), names))


def run_locoh(binary: Path, system: str, characteristic: int, limit: float) -> Run:
    names, equations = SYSTEMS[system]
    request = {"variables": names, "generators": equations, "characteristic": characteristic}
    request |= {"scope": "global", "cache": False, "timeout_seconds": limit}
    with serve(binary) as server:
        idle_cpu = server.cpu_seconds()
        seconds, job = server.post("groebner-basis", request)
        cpu = server.cpu_seconds() - idle_cpu
        peak_mib = server.stop()
    answer = fingerprint(job["result"]["basis"], names) if "result" in job else None
    return Run("locoh", seconds, cpu, peak_mib, answer)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("systems", nargs="*", help=f"any of {', '.join(SYSTEMS)}; by default all")
    parser.add_argument("--locoh", type=Path, default=RELEASE_BINARY)
    parser.add_argument("--msolve", default="msolve", help="the program to run")
    parser.add_argument("--linear-algebra", default="2", help="msolve's; 44 is probabilistic")
    parser.add_argument("--cores", type=int, default=1, help="for either system")
    parser.add_argument("--limit", type=float, default=600, help="seconds for either system")
    arguments = parser.parse_args()
    sys.set_int_max_str_digits(0)
    os.sched_setaffinity(0, sorted(os.sched_getaffinity(0))[: arguments.cores])
    print("| system | field | locoh s | CPU s | msolve s | CPU s | locoh / msolve | |")
    print("| --- | --- |" + " ---: |" * 5 + " --- |")
    msolve = [arguments.msolve, "-t", str(arguments.cores), "-l", arguments.linear_algebra]
    all_right = True
    for characteristic in (PRIME, 0):
        for system in arguments.systems or SYSTEMS:
            ours = run_locoh(arguments.locoh, system, characteristic, arguments.limit)
            theirs = run_msolve(msolve, system, characteristic, arguments.limit)
            agrees = ours.answer == theirs.answer
            is_right = ours.answer is not None and (agrees or theirs.answer is None)
            all_right &= is_right
            row = [system, "modulo p" if characteristic else "Q"]
            for run in (ours, theirs):
                row += [f"{'>' * (run.answer is None)}{run.seconds:.2f}", f"{run.cpu_seconds:.2f}"]
            row.append(f"{ours.seconds / theirs.seconds:.2f}")
            row.append("FAILED" if not is_right else "agree" if agrees else "")
            print(f"| {' | '.join(row)} |", flush=True)
    return 0 if all_right else 1


if __name__ == "__main__":
    sys.exit(main())
