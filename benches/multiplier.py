"""Multiplier ideals and b-functions of ideals beside Macaulay2 and Singular, as a Markdown table."""

import argparse
import json
import math
import os
import signal
import statistics
import subprocess
import sys
import tempfile
import threading
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise
from pathlib import Path

import singular
from compare import run_locoh, seconds
from kinds import jumps
from server import RELEASE_BINARY, Json, Run

CASES = Path(__file__).resolve().parent / "multiplier.json"


@dataclass
class Macaulay2Method:
    """`timed` leaves its answer in `found`, and `report` prints that."""

    name: str
    package: str
    timed: str
    report: str


def generators_of(request: Json) -> list[str]:
    return list(request.get("generators") or [request["f"]])


def macaulay2_methods(case: Json) -> list[Macaulay2Method]:
    request = case["request"]
    if case["kind"] == "b-function":
        report = "scan(select(toList factor found, p -> not isConstant p#0),"
        report += " p -> print(toString(-sub(p#0, {(ring found)_0 => 0})"
        report += ' / leadCoefficient p#0) | " " | toString p#1))'
        return [
            Macaulay2Method(
                f"generalB, {strategy}",
                "Dmodules",
                f"found = generalB(I_*, Strategy => {strategy})",
                report,
            )
            for strategy in ("InitialIdeal", "StarIdeal")
        ]
    below = Fraction(request.get("below", len(generators_of(request))))
    report = """scan(#found#0, k -> print(toString found#0#k | " " | demark(" ",
        apply(flatten entries gens gb sub(found#1#k, R), g -> toString(g / leadCoefficient g)))))"""
    timed = f"found = jumpingCoefficients(I, 0/1, {below.numerator}/{below.denominator})"
    return [Macaulay2Method("jumpingCoefficients", "Dmodules", timed, report)]


def read_macaulay2(case: Json, lines: list[str]) -> object:
    rows = [line.replace("(", "").replace(")", "").split() for line in lines]
    if case["kind"] == "b-function":
        return sorted((Fraction(root), int(power)) for root, power in rows)
    return jumps(case["request"], [{"value": row[0], "ideal": row[1:]} for row in rows])


def run_macaulay2(binary: str, case: Json, method: Macaulay2Method, limit: float) -> Run:
    """Timed from inside, without its start-up."""
    request = case["request"]
    script = f"""
        needsPackage "{method.package}"; printWidth = 0;
        R = QQ[{",".join(request["variables"])}]; I = ideal({",".join(generators_of(request))});
        print "start"; cpu = cpuTime(); wall = first elapsedTiming ({method.timed});
        print(toString wall | " " | toString(cpuTime() - cpu));
        {method.report}; print "done";
    """
    with tempfile.NamedTemporaryFile("w", suffix=".m2") as file:
        file.write(script)
        file.flush()
        process = subprocess.Popen(
            [binary, "--script", file.name],
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            text=True,
        )
        assert process.stdout is not None
        has_started = process.stdout.readline() == "start\n"
        timer = threading.Timer(limit, process.kill)
        timer.start()
        lines = [process.stdout.readline()]
        timer.cancel()
        lines += process.stdout.read().splitlines()
        status, usage = os.wait4(process.pid, 0)[1:]
    if has_started and os.waitstatus_to_exitcode(status) == -signal.SIGKILL:
        return Run(method.name, limit, limit, 0, None)
    if lines[-1] != "done":
        # An error must not pass for a time-out, which would count in our favour.
        return Run(method.name, math.inf, 0, 0, None)
    wall, cpu = map(float, lines[0].split())
    return Run(method.name, wall, cpu, usage.ru_maxrss / 1024, read_macaulay2(case, lines[1:-1]))


def run_singular(binary: str, case: Json, limit: float) -> Run | None:
    """`multIdeals` takes a polynomial, and stops at 1."""
    request = case["request"]
    if case["kind"] != "multiplier-ideals" or "f" not in request or "below" in request:
        return None
    setup = f"""LIB "hodge.lib";
        ring r = 0, ({",".join(request["variables"])}), dp; short = 0; poly f = {request["f"]};"""
    report = """option(redSB); for (int k = 1; k <= size(found); k++) {
        string(found[k][2], ",", simplify(std(found[k][1]), 1)); }"""

    def read(lines: list[str]) -> object:
        # It lists each root, with the ideal that holds up to there.
        rows = [line.split(",") for line in lines]
        listed = [{"value": row[0], "ideal": after[1:]} for row, after in pairwise(rows)]
        return jumps(request, listed)

    method = singular.Method("multIdeals", setup, "list found = multIdeals(f);", report, read)
    run = singular.run(binary, method, limit)
    if run.seconds == float("inf"):
        sys.exit(f"Singular's multIdeals ends in an error on {case['name']}.")
    return run


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--locoh", type=Path, default=RELEASE_BINARY)
    parser.add_argument("--singular", default="Singular", help="the program to run")
    parser.add_argument("--macaulay2", default="M2", help="the program to run")
    parser.add_argument("--limit", type=float, default=20, help="seconds for a peer")
    parser.add_argument("--only", default="", help="run the cases whose kind/name holds this text")
    arguments = parser.parse_args()
    print("| case | locoh s | CPU s | MiB | Macaulay2 s | Singular s | ratio to the faster | |")
    print("| --- |" + " ---: |" * 6 + " --- |")
    ratios: dict[str, list[float]] = {}
    all_right = True
    for case in json.loads(CASES.read_text()):
        name = f"{case['kind']}/{case['name']}"
        if arguments.only not in name:
            continue
        ours = run_locoh(arguments.locoh, case, {"timeout_seconds": 60})
        methods = macaulay2_methods(case)
        runs = [run_macaulay2(arguments.macaulay2, case, m, arguments.limit) for m in methods]
        peers = [min(runs, key=lambda run: run.seconds)]
        peers += filter(None, [run_singular(arguments.singular, case, arguments.limit)])
        answers = [peer.answer for peer in peers if peer.answer is not None]
        is_right = ours.answer is not None and all(answer == ours.answer for answer in answers)
        all_right &= is_right
        best = min(peers, key=lambda run: run.seconds)
        if math.isinf(best.seconds):
            print(f"{name}: the peer ends in an error, so there is no ratio", file=sys.stderr)
            continue
        ratio = best.seconds / ours.seconds
        if best.seconds >= 0.1:
            ratios.setdefault(case["kind"], []).append(ratio)
        row = [name, seconds(ours), f"{ours.cpu_seconds:.2f}", f"{ours.peak_mib:.0f}"]
        row += [*map(seconds, peers), ""][:2]
        row.append(f"{'>' if best.answer is None else ''}{ratio:.1f}")
        row.append("FAILED" if not is_right else "agree" if answers else "")
        print(f"| {' | '.join(row)} |", flush=True)
    for kind, found in ratios.items():
        mean = statistics.geometric_mean(found)
        print(f"\n{kind}, where the peer needs 0.1 s: geometric mean {mean:.1f},", end=" ")
        print(f"worst {min(found):.1f}.")
    return 0 if all_right else 1


if __name__ == "__main__":
    sys.exit(main())
