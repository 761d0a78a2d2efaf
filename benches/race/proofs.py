#!/usr/bin/env python3
"""Times `solve --proof` beside `solve` on a folder of instances, and has VeriPB check each proof."""

import argparse
import re
import shlex
import statistics
import subprocess
import sys
import tempfile
import time
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from instances import Instance, find

# A run is repeated until it has taken this long in all, but only so often.
ENOUGH_SECONDS = 0.5
MOST_RUNS = 7

# How many times the plain run's limit a proof may take.
PROOF_PATIENCE = 50


@dataclass(frozen=True)
class Run:
    seconds: float
    code: int | None
    """None after a time-out."""
    output: str


@dataclass(frozen=True)
class Row:
    name: str
    result: str
    """`verified`, `refused`, `unproved`, `unchecked` or `WRONG`."""
    detail: str
    plain: float
    logged: float = 0
    sizes: tuple[int, int] = (0, 0)
    checking: float = 0

    def __str__(self) -> str:
        times = f"{1000 * self.plain:.1f} | {1000 * self.logged:.1f}"
        sizes = " | ".join(f"{size / 1e6:.2f}" for size in self.sizes)
        return f"| {self.name} | {times} | {sizes} | {self.checking:.2f} | {self.result} {self.detail} |"


def run(command: Sequence[str | Path], limit: float | None = None) -> Run:
    start = time.perf_counter()
    try:
        done = subprocess.run(
            command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, timeout=limit, check=False
        )
    except subprocess.TimeoutExpired:
        return Run(time.perf_counter() - start, None, "")
    return Run(time.perf_counter() - start, done.returncode, done.stdout.decode(errors="replace"))


def claim(output: str) -> str | None:
    """What VeriPB has to print for the answer of `solve --json`. None if that is no verdict."""
    status = re.search(r'"status": ?"(\w+)"', output)
    objective = re.search(r'"objective": ?(-?\d+)', output)
    if not status:
        return None
    if status[1].lower() == "optimal" and objective:
        # The problem file minimises, so a maximum has the other sign there.
        return rf"BOUNDS (-?{objective[1].lstrip('-')}) <= obj <= \1"
    if status[1].lower() == "unsatisfiable":
        return "UNSATISFIABLE|BOUNDS INF <= obj <= INF"
    return "SATISFIABLE" if status[1].lower() == "satisfiable" and not objective else None


def judge(instance: Instance, options: argparse.Namespace, stem: Path) -> Row | None:
    """None if the plain run does not settle it in time."""
    solve = [options.binary, "solve", *instance.arguments(), "--json", *shlex.split(options.flags)]
    plain = [*solve, "--time-limit", str(options.limit)]
    proving = [*solve, "--time-limit", str(PROOF_PATIENCE * options.limit), "--proof", stem]
    files = [stem.with_suffix(".opb"), stem.with_suffix(".pbp")]
    pairs: list[tuple[Run, Run]] = []
    while len(pairs) < options.runs and sum(it[1].seconds for it in pairs) < ENOUGH_SECONDS:
        first = run(plain)
        if not pairs and not claim(first.output):
            return None
        for file in files:
            file.unlink(missing_ok=True)
        pairs.append((first, run(proving)))
    times = [statistics.median(pair[side].seconds for pair in pairs) for side in (0, 1)]
    expected, proved = claim(pairs[0][0].output), pairs[-1][1]
    if proved.code == 2 and "a proof cannot state" in proved.output:
        return Row(instance.name, "refused", proved.output.split("state ")[1].strip(), times[0])
    if proved.code != 0:
        return Row(instance.name, "WRONG", proved.output[-200:].strip(), times[0])
    checked = run([options.veripb, *files], options.check_limit)
    verdict = checked.output.partition("\n")[2].strip()
    if checked.code is None:
        result = "unchecked"
    elif checked.code != 0 or "warning" in verdict.lower():
        result = "WRONG"
    elif not claim(proved.output):
        result = "unproved"
    else:
        result = "verified" if re.fullmatch(f"s VERIFIED (?:{expected})", verdict) else "WRONG"
    sizes = (files[0].stat().st_size, files[1].stat().st_size)
    detail = " ".join(verdict.removeprefix("s VERIFIED").split())[:300]
    return Row(instance.name, result, detail, times[0], times[1], sizes, checked.seconds)


def summary(rows: list[Row]) -> str:
    lines = [", ".join(f"{n} {result}" for result, n in Counter(r.result for r in rows).items())]
    written = [row for row in rows if row.result in ("verified", "unchecked")]
    found = [row for row in written if row.detail == "SATISFIABLE"]
    groups = {"all": written, "solutions": found, "others": [r for r in written if r not in found]}
    for name, group in groups.items():
        if group:
            cost = statistics.geometric_mean(row.logged / row.plain for row in group)
            sizes = [sum(row.sizes) / 1e6 for row in group]
            checks = [row.checking for row in group]
            lines.append(
                f"{name} ({len(group)}): {cost:.2f} times the plain run; "
                f"median {statistics.median(sizes):.2f} MB, most {max(sizes):.0f} MB; "
                f"checked in a median {statistics.median(checks):.2f} s, most {max(checks):.1f} s"
            )
    return "\n".join(lines)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--set", help="only the rows of answers.tsv in this set")
    parser.add_argument("--match", default="", help="only the files whose names match this")
    parser.add_argument("--binary", default="target/release/forecheck")
    parser.add_argument("--veripb", default="veripb")
    parser.add_argument("--flags", default="", help="more flags for both runs")
    parser.add_argument("--limit", type=float, default=0.2, help="seconds for the plain run")
    parser.add_argument("--check-limit", type=float, default=600, help="seconds for VeriPB")
    parser.add_argument("--runs", type=int, default=MOST_RUNS)
    options = parser.parse_args()
    print("| instance | plain, ms | with proof, ms | OPB, MB | proof, MB | check, s | result |")
    print("|---|--:|--:|--:|--:|--:|---|")
    rows = []
    with tempfile.TemporaryDirectory() as folder:
        for instance in find(options.folder, options.set):
            is_chosen = re.search(options.match, instance.name)
            if is_chosen and (row := judge(instance, options, Path(folder) / "proof")):
                print(row, flush=True)
                rows.append(row)
    print(f"\n{summary(rows)}")
    sys.exit(not rows or any(row.result == "WRONG" for row in rows))


if __name__ == "__main__":
    main()
