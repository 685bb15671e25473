"""Run locoh and Singular side by side, compare their answers, and print a Markdown table."""

import argparse
import json
import math
import os
import statistics
import subprocess
import sys
from pathlib import Path

import singular
import survey
from kinds import KINDS
from server import RELEASE_BINARY, Json, Run, serve

HERE = Path(__file__).resolve().parent
REPEAT_BELOW_SECONDS = 2
# Stands for the answer of a peer that cannot be installed, and whose time comes from a record.
RECORDED = object()


def cases_of(suite: str) -> list[Json]:
    return list(json.loads((HERE / "cases" / f"{suite}.json").read_text()))


def run_locoh(binary: Path, case: Json, options: Json) -> Run:
    """The median of up to five runs on a fresh server, with the cache off."""
    request = case["request"] | {"cache": False} | options
    times: list[float] = []
    with serve(binary) as server:
        idle_cpu = server.cpu_seconds()
        while len(times) < 5 and sum(times) < REPEAT_BELOW_SECONDS:
            seconds, job = server.post(case["kind"], request)
            times.append(seconds)
        cpu = (server.cpu_seconds() - idle_cpu) / len(times)
        answer = KINDS[case["kind"]].answer(request, job["result"]) if "result" in job else None
        return Run("locoh", statistics.median(times), cpu, server.stop(), answer)


def run_peer(binary: str, case: Json, limit: float) -> Run | None:
    """The fastest method's run. Each is cut off once it is slower than the best so far."""
    methods = KINDS[case["kind"]].methods(case["request"])
    best = Run("none finished", limit, limit, 0, None) if methods and limit else None
    if recorded := case.get("recorded"):
        answer = None if recorded.get("cut_off") else RECORDED
        time = recorded["seconds"]
        best = Run(f"{recorded['system']}, recorded", time, time, 0, answer)
    if not limit:
        return best
    for allowance in sorted({min(limit, 2), limit}):
        failures = 0
        for method in methods:
            assert best is not None
            run = singular.run(binary, method, min(allowance, best.seconds))
            if math.isinf(run.seconds):
                failures += 1
                print(f"{case['name']}: {method.name} does not apply, or errs", file=sys.stderr)
            if failures == len(methods):
                # An error must not pass for a time-out, which would count in our favour.
                sys.exit(f"Every method of Singular ends in an error on {case['name']}.")
            if run.answer is not None and run.seconds < best.seconds:
                best = run
        if best is None or best.answer is not None and best.seconds <= allowance:
            break
    return best


def seconds(run: Run) -> str:
    return f"{run.seconds:.3f}" if run.answer is not None else f">{run.seconds:.0f}"


def compare(suite: str, arguments: argparse.Namespace) -> bool:
    cases = cases_of(suite)
    print(
        f"\n| {suite} | locoh s | CPU s | MiB | peer s | CPU s | MiB | method | ratio | proved s | |"
    )
    print("| --- |" + " ---: |" * 6 + " --- | ---: | ---: | --- |")
    ratios: list[float] = []
    proved_ratios: list[float] = []
    pairs: list[survey.Pair] = []
    all_right = True
    for case in cases:
        if arguments.only not in case["name"]:
            continue
        options = {"timeout_seconds": arguments.locoh_limit}
        ours = run_locoh(arguments.locoh, case, options)
        theirs = run_peer(arguments.singular, case, arguments.limit)
        was_run = theirs is not None and theirs.answer not in (None, RECORDED)
        agrees = theirs is not None and theirs.answer == ours.answer
        is_right = ours.answer is not None and (agrees or not was_run)
        row = [case["name"], seconds(ours), f"{ours.cpu_seconds:.2f} | {ours.peak_mib:.0f}"]
        if theirs is None:
            row.append("| | | |")
        else:
            pairs.append(survey.Pair(ours, theirs))
            ratios.append(theirs.seconds / ours.seconds)
            costs = f"{theirs.cpu_seconds:.2f} | {theirs.peak_mib:.0f}" if was_run else "|"
            ratio = f"{'>' if theirs.answer is None else ''}{ratios[-1]:.1f}"
            row += [seconds(theirs), costs, theirs.method, ratio]
        if arguments.prove:
            proved = run_locoh(arguments.locoh, case, options | {"prove": True})
            is_right &= proved.answer == ours.answer
            proved_ratios += [theirs.seconds / proved.seconds] if theirs else []
        all_right &= is_right
        row.append(seconds(proved) if arguments.prove else "")
        row.append("FAILED" if not is_right else "agree" if was_run else "")
        print(f"| {' | '.join(row)} |", flush=True)
    slow = [pair.theirs.seconds / pair.ours.seconds for pair in pairs if pair.theirs.seconds >= 0.1]
    means = {"Ratios": ratios, "With proof": proved_ratios, "Where the peer needs 0.1 s": slow}
    for label, found in means.items():
        if found:
            mean = statistics.geometric_mean(found)
            print(f"\n{label}: geometric mean {mean:.1f}, worst {min(found):.1f}.")
    if suite in ("survey", "unseen") and pairs:
        print("\n" + survey.summary(pairs))
        if arguments.plot:
            survey.plot(pairs, arguments.plot)
    return all_right


def latency(binary: Path) -> None:
    request: Json = {"f": "x^3+y^7+x*y^5"}
    print("\n| over HTTP | median ms | 99th percentile ms |\n| --- | ---: | ---: |")
    with serve(binary) as server:
        for label, cache in (("small job, not cached", False), ("cached", True)):
            posts = (server.post("standard-basis", request | {"cache": cache}) for _ in range(1000))
            times = sorted(1000 * elapsed for elapsed, _ in posts)
            print(f"| {label} | {times[500]:.2f} | {times[990]:.2f} |")


def cores(binary: Path) -> None:
    available = os.sched_getaffinity(0)
    print("\n| case | one core s | two cores s | ratio |\n| --- | ---: | ---: | ---: |")
    for case in [*cases_of("headline"), *(c for c in cases_of("scaling") if c.get("large"))]:
        times = []
        for count in (1, 2):
            os.sched_setaffinity(0, sorted(available)[:count])
            times.append(run_locoh(binary, case, {}).seconds)
        print(f"| {case['name']} | {times[0]:.2f} | {times[1]:.2f} | {times[0] / times[1]:.2f} |")
    os.sched_setaffinity(0, available)


def main() -> int:
    suites = [
        "latency",
        "kernels",
        "cores",
        *sorted(path.stem for path in (HERE / "cases").glob("*.json")),
    ]
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("suites", nargs="*", help=f"any of {', '.join(suites)}; by default all")
    parser.add_argument("--locoh", type=Path, default=RELEASE_BINARY)
    parser.add_argument("--singular", default="Singular", help="the program to run")
    parser.add_argument("--limit", type=float, default=60, help="seconds for a peer; 0 runs none")
    parser.add_argument("--locoh-limit", type=float, default=600, help="seconds for locoh")
    parser.add_argument("--only", default="", help="run the cases whose name holds this text")
    parser.add_argument("--prove", action="store_true", help="time proved answers too")
    parser.add_argument("--plot", type=Path, help="an SVG file for the plot of the survey")
    arguments = parser.parse_args()
    sys.set_int_max_str_digits(0)
    all_right = True
    for suite in arguments.suites or suites:
        if suite == "latency":
            latency(arguments.locoh)
        elif suite == "cores":
            cores(arguments.locoh)
        elif suite == "kernels":
            print("\n" + subprocess.check_output([arguments.locoh, "kernels"], text=True), end="")
        else:
            all_right &= compare(suite, arguments)
    return 0 if all_right else 1


if __name__ == "__main__":
    sys.exit(main())
