#!/usr/bin/env python3
"""Compare forecheck's propagations a second with CaDiCaL's, on the CNF files in a folder.

Both rates are over the processor time of the whole process. Exits with 1 if a solver fails or
reports no count, or if their verdicts differ.
"""

import argparse
import json
import re
import statistics
import sys
from dataclasses import dataclass
from pathlib import Path
from random import Random

sys.path.append(str(Path(__file__).resolve().parents[1] / "race"))

import claims
import formulas
import install
import report
import standings
import stopwatch
from claims import Failure
from stopwatch import Limit

MILLION = 1e6


@dataclass(frozen=True)
class Pace:
    status: str
    seconds: float
    propagations: int

    @property
    def rate(self) -> float:
        return self.propagations / self.seconds

    def cells(self) -> list[str]:
        return [self.status, report.figure(self.seconds), report.figure(self.rate / MILLION)]


def cadical(command: list[str], file: Path, limit: Limit) -> Pace:
    # It prints its statistics on SIGTERM too.
    run = stopwatch.run([*command, "-n", file], limit)
    claims.ensure_no_crash(run)
    count = re.search(r"^c propagations: +(\d+)", run.output, re.MULTILINE)
    if not count:
        raise Failure("CaDiCaL reports no propagations")
    verdict = re.search(r"^s (\w+)", run.output, re.MULTILINE)
    return Pace(verdict[1].lower() if verdict else "unknown", run.processor, int(count[1]))


def forecheck(binary: Path, file: Path, limit: Limit) -> Pace:
    run = stopwatch.run([binary, "solve", file, "--json", "--stats"], limit)
    claims.ensure_no_crash(run)
    try:
        result = json.loads(run.output.splitlines()[-1])
        return Pace(result["status"], run.processor, result["stats"]["propagations"])
    except (IndexError, KeyError, ValueError):
        raise Failure("forecheck reports no stats.propagations") from None


def arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("folder", type=Path)
    add("--generate", action="store_true", help="only write a formula of each kind into it")
    add("--seed", type=int, default=1, help="for --generate; default: 1")
    add("--match", default="", help="only the files whose name this regex finds")
    add("--limit", type=float, default=10, help="processor seconds for each run; default: 10")
    add("--binary", type=Path, help="use this forecheck, and do not build one")
    add("--cadical", help="use this CaDiCaL, and not the one on the path")
    add("--plain", action="store_true", help="turn off CaDiCaL's simplification of the formula")
    return parser.parse_args()


def compare(args: argparse.Namespace) -> int:
    files = [f for f in sorted(args.folder.glob("*.cnf")) if re.search(args.match, f.stem)]
    if not files:
        sys.exit(f"{args.folder} has no such CNF file; --generate writes some")
    install.tools([] if args.cadical else ["cadical"])
    binary, limit = (args.binary or install.build()).resolve(), Limit(args.limit, "processor")
    peer = [args.cadical or "cadical", *(["--plain"] if args.plain else [])]
    stopwatch.interrupt_on_signals()
    lines, ratios, faults = [], [], 0
    for file in files:
        line = [file.stem]
        try:
            line += (theirs := cadical(peer, file, limit)).cells()
            line += (ours := forecheck(binary, file, limit)).cells()
            if {ours.status, theirs.status} == {"satisfiable", "unsatisfiable"}:
                raise Failure("the verdicts differ")
            if ours.propagations and theirs.propagations:
                ratios.append(ours.rate / theirs.rate)
                line.append(report.figure(ratios[-1]))
        except Failure as failure:
            faults += 1
            line.append(f"FAULT: {failure}")
        lines.append(line)
        print(" ".join(line), file=sys.stderr)
    units = ["seconds", "million a second"]
    print(standings.markdown(["formula", "CaDiCaL", *units, "forecheck", *units, "ratio"], lines))
    if ratios:
        mean = report.figure(statistics.geometric_mean(ratios))
        print(f"Geometric mean of {len(ratios)} ratios, forecheck's rate over CaDiCaL's: {mean}")
    return int(faults > 0)


def main() -> int:
    args = arguments()
    if not args.generate:
        return compare(args)
    args.folder.mkdir(parents=True, exist_ok=True)
    for name, make in formulas.KINDS.items():
        if re.search(args.match, name):
            (args.folder / f"{name}.cnf").write_text(make(Random(args.seed)).dimacs())
    return 0


if __name__ == "__main__":
    try:
        sys.exit(main())
    except KeyboardInterrupt:
        sys.exit(stopwatch.INTERRUPTED_STATUS)
