#!/usr/bin/env python3
"""Checks forecheck's solver library under one MiniZinc."""

import argparse
import csv
import re
import sys
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from os import cpu_count
from pathlib import Path
from tempfile import TemporaryDirectory

import sweep
from cases import CASES
from tools import Fault, Tools

HERE = Path(__file__).parent
FIRST_WITH_JSON = (2, 8)
FIRST_WITH_NAMED_ARGUMENTS = (2, 10)


def library_faults(tools: Tools) -> Iterator[str]:
    """All of it must compile without a warning, and each native predicate must have a case."""
    audit = ["--warn-non-authoritative-names"] * (tools.version >= FIRST_WITH_NAMED_ARGUMENTS)
    if warnings := tools.compile('include "globals.mzn";', *audit).stderr:
        yield warnings
    text = "".join(path.read_text() for path in tools.library.iterdir())
    tested = {native for case in CASES for native in case.natives}
    for native in re.findall(r"predicate (\w+)\([^=;]*\);", text):
        if native not in tested and "float" not in native:
            yield f"{native} has no case"


def answer(tools: Tools, flatzinc: str) -> str:
    """In the form of expected.tsv."""
    output = tools.solve(flatzinc, "-a", "-s")
    if "=====UNSATISFIABLE=====" in output:
        return "unsatisfiable"
    if "==========" not in output:
        return "unfinished"
    if objectives := re.findall(r"objective=(\S+)", output):
        return f"optimum:{objectives[-1]}"
    return f"count:{output.count('----------')}"


def model_faults(tools: Tools, file: str, expected: str) -> Iterator[str]:
    found = answer(tools, tools.compile((HERE / "models" / file).read_text()).stdout)
    if found != expected:
        yield f"{file}: {found}, not {expected}"


def json_faults(tools: Tools, path: Path, *flags: str) -> Iterator[str]:
    """The two forms of FlatZinc must give the same solutions in the same order."""
    text = tools.compile(path.read_text(), *flags).stdout
    json = tools.compile(path.read_text(), *flags, "--fzn-format", "json").stdout
    if not json.startswith("{") or tools.solve(json, "-a") != tools.solve(text, "-a"):
        yield f"{path.name} differs as JSON"


def collect(faults: Iterator[str]) -> list[str]:
    try:
        return list(faults)
    except Fault as fault:
        return [str(fault)]


def check(tools: Tools) -> list[str]:
    # If the library does not compile, then all else fails too, and slowly.
    if faults := collect(library_faults(tools)):
        return faults
    cases = [case for case in CASES if case.since <= tools.version]
    batches = [sweep.trials(cases, context) for context in sweep.CONTEXTS]
    checks = [sweep.faults(tools, trials) for trials in batches]
    with (HERE / "models/expected.tsv").open() as table:
        rows = list(csv.DictReader(table, delimiter="\t"))
    checks += [model_faults(tools, row["file"], row["expected"]) for row in rows]
    if tools.version >= FIRST_WITH_JSON:
        checks.append(json_faults(tools, HERE / "queens.mzn"))
        checks.append(json_faults(tools, HERE / "golomb.mzn", "-D", "marks=6"))
    print(f"{sum(map(len, batches))} trials of {len(cases)} constraints, and {len(rows)} models")
    with ThreadPoolExecutor(cpu_count()) as pool:
        return [fault for faults in pool.map(collect, checks) for fault in faults]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("forecheck", help="the executable")
    parser.add_argument("minizinc", help="an executable, or the directory of the npm package")
    args = parser.parse_args()
    with TemporaryDirectory() as scratch:
        tools = Tools(args.forecheck, args.minizinc, Path(scratch))
        faults = check(tools)
    for fault in faults:
        print(f"FAULT: {fault}", file=sys.stderr)
    print(f"MiniZinc {tools.version[0]}.{tools.version[1]}: {len(faults)} faults")
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
