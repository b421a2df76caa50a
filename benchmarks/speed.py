"""Scoring beside PyPI's `cabrillo` merely parsing: python -m benchmarks.speed [--large]"""

import sys
import tempfile
from pathlib import Path
from statistics import mean, median

from benchmarks.processes import PANITIA, measure, median_of
from benchmarks.simulator import Contest

PARSE = """
import pathlib, sys
from cabrillo.parser import parse_log_file
for path in pathlib.Path(sys.argv[1]).iterdir():
    parse_log_file(path)
"""


def simulated(folder, logs, lines):
    folder.mkdir()
    contest = Contest(logs, lines, well_formed=True)
    contest.write(folder)
    return contest


def main(work):
    contest = simulated(work / "usual", 1_000, 300_000)
    score = (*PANITIA, "score", "imota-2024", "--json")
    pairs = [
        (measure(*score, work / "usual"), measure(sys.executable, "-c", PARSE, work / "usual"))
        for _ in range(11)
    ]
    ours, theirs = map(median_of, zip(*pairs, strict=True))
    ratios = sorted(one.seconds / other.seconds for one, other in pairs)
    print(f"1,000 logs: panitia {ours}; cabrillo {theirs}")
    print(f"ratio {median(ratios):.2f}, from {ratios[0]:.2f} to {ratios[-1]:.2f}")

    station = next(station for station in contest.stations.values() if len(station.lines) >= 1_000)
    del station.lines[1_000:]
    (work / "one.log").write_bytes(station.cabrillo())
    check = median_of([measure(*PANITIA, "check", "imota-2024", work / "one.log") for _ in range(11)])
    print(f"check, 1,000 QSOs: {check}")

    if "--large" in sys.argv:
        simulated(work / "large", 10_000, 3_000_000)
        for _round in range(3):
            compare_sizes(score, work / "usual", work / "large")


def compare_sizes(score, usual, large):
    """Ten small runs, half before and half after, feel the machine's moods for as long as the large one."""
    runs = [measure(*score, folder) for folder in [usual] * 5 + [large] + [usual] * 5]
    assert not any(run.status for run in runs), runs
    whole = runs.pop(5)
    tenth = mean(run.seconds for run in runs)
    print(f"10,000 logs: {whole}; {whole.seconds / tenth:.1f} times the {tenth:.2f} s of 1,000")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as work:
        main(Path(work))
