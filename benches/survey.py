"""Sums up the survey of b-functions, and plots how many finish by when."""

import math
import statistics
from dataclasses import dataclass
from pathlib import Path

from server import Run

CUT_OFF_SECONDS = 10
MEMORY_MIB = 2048
# A peer that is quicker than this is timed too roughly for a ratio.
LEAST_PEER_SECONDS = 0.1

FIRST_DECADE = -3
FONT = 'font-family="sans-serif" font-size="13"'
LEFT, RIGHT, TOP, BOTTOM = 60, 610, 20, 290


@dataclass
class Pair:
    """Both sides' runs on one case."""

    ours: Run
    theirs: Run


def cpu_seconds(run: Run) -> float:
    """A run that did not finish counts as the cut-off."""
    if run.answer is None:
        return CUT_OFF_SECONDS
    return min(max(run.cpu_seconds, 10.0**FIRST_DECADE), CUT_OFF_SECONDS)


def least_cpu_seconds(peer: Run) -> float:
    """A peer that was cut off sooner counts with only the time that it had."""
    return min(cpu_seconds(peer), max(peer.cpu_seconds, 10.0**FIRST_DECADE))


def summary(pairs: list[Pair]) -> str:
    ours = [pair.ours for pair in pairs]
    finished = [r for r in ours if cpu_seconds(r) < CUT_OFF_SECONDS and r.peak_mib < MEMORY_MIB]
    ratios = [least_cpu_seconds(pair.theirs) / cpu_seconds(pair.ours) for pair in pairs]
    counted = [
        ratio
        for ratio, pair in zip(ratios, pairs, strict=True)
        if cpu_seconds(pair.theirs) >= LEAST_PEER_SECONDS
    ]
    mean = f"{statistics.geometric_mean(counted):.0f}" if counted else "not defined"
    return (
        f"By CPU time, {len(finished)} of {len(pairs)} finish within {CUT_OFF_SECONDS} s and "
        f"{MEMORY_MIB} MiB. The slowest takes {max(map(cpu_seconds, ours)):.2f} s, and the largest "
        f"{max(run.peak_mib for run in ours):.0f} MiB. A peer is ahead on "
        f"{sum(ratio < 1 for ratio in ratios)}. The geometric mean of {len(counted)} ratios is {mean}."
    )


def x_of(seconds: float) -> float:
    decades = math.log10(CUT_OFF_SECONDS) - FIRST_DECADE
    return LEFT + (RIGHT - LEFT) * (math.log10(seconds) - FIRST_DECADE) / decades


def y_of(share: float) -> float:
    return BOTTOM - (BOTTOM - TOP) * share


def text(x: float, y: float, anchor: str, words: str, colour: str = "#222") -> str:
    return f'<text x="{x:.0f}" y="{y:.0f}" text-anchor="{anchor}" fill="{colour}">{words}</text>'


def curve(runs: list[Run], label: str, colour: str) -> list[str]:
    times = sorted(t for t in map(cpu_seconds, runs) if t < CUT_OFF_SECONDS)
    steps = "".join(f"H{x_of(t):.1f}V{y_of(k / len(runs)):.1f}" for k, t in enumerate(times, 1))
    path = f"M{LEFT} {BOTTOM}{steps}H{RIGHT}"
    return [
        f'<path d="{path}" fill="none" stroke="{colour}" stroke-width="2"/>',
        text(RIGHT + 6, y_of(len(times) / len(runs)) + 4, "start", label, colour),
    ]


def plot(pairs: list[Pair], file: Path) -> None:
    lines = [
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 700 340" {FONT}>',
        '<rect width="700" height="340" fill="white"/>',
        text((LEFT + RIGHT) / 2, BOTTOM + 40, "middle", "finished within so many CPU seconds"),
    ]
    for decade in range(FIRST_DECADE, round(math.log10(CUT_OFF_SECONDS)) + 1):
        x = x_of(10.0**decade)
        lines.append(f'<path d="M{x:.0f} {TOP}V{BOTTOM}" stroke="#ddd"/>')
        lines.append(text(x, BOTTOM + 18, "middle", f"{10.0**decade:g}"))
    for percent in range(0, 101, 25):
        y = y_of(percent / 100)
        lines.append(f'<path d="M{LEFT} {y:.0f}H{RIGHT}" stroke="#ddd"/>')
        lines.append(text(LEFT - 8, y + 4, "end", f"{percent}%"))
    lines += curve([pair.theirs for pair in pairs], "best peer", "#b35806")
    lines += curve([pair.ours for pair in pairs], "locoh", "#2166ac")
    file.write_text("\n".join([*lines, "</svg>\n"]))
