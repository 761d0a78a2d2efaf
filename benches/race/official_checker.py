#!/usr/bin/env python3
"""Has the XCSP3 format's own checker judge forecheck's solutions to a folder's XCSP3 files.

Exits with 1 if it rejects one, if forecheck fails, or if there was nothing to check.
"""

import argparse
import subprocess
import sys
import tempfile
from pathlib import Path

import install
import instances

CHECKER = "org.xcsp.parser.callbacks.SolutionChecker"


def report(problem: bytes, output: bytes) -> str:
    """What the checker says of a solver's output."""
    with tempfile.TemporaryDirectory() as scratch:
        files = [Path(scratch, "problem.xml"), Path(scratch, "output.txt")]
        for file, content in zip(files, (problem, output)):
            file.write_bytes(content)
        command = ["java", "-cp", str(install.jar("ace")), CHECKER, *map(str, files), "-cm"]
        run = subprocess.run(command, capture_output=True, text=True, check=False)
    return run.stdout + run.stderr


def objection(problem: bytes, output: bytes) -> str | None:
    said = report(problem, output)
    accepted = any(line.split()[:1] == ["OK"] for line in said.splitlines())
    return None if accepted else said.strip()[-300:] or "no verdict"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="instances, perhaps with an answers.tsv")
    parser.add_argument("--set", help="only the rows of answers.tsv in this set, such as binary")
    parser.add_argument("--node-limit", default="2000000", help="default: %(default)s")
    parser.add_argument("--binary", type=Path, help="use this forecheck, and do not build one")
    args = parser.parse_args()
    install.tools(["ace"])
    binary = (args.binary or install.build()).resolve()
    accepted = faults = 0
    for instance in instances.find(args.folder, args.set):
        if instance.status == "unsatisfiable" or not instance.is_xcsp3():
            continue
        command = [str(binary), "solve", *instance.arguments(), "--node-limit", args.node_limit]
        run = subprocess.run(command, capture_output=True, check=False)
        if b"s UNKNOWN" in run.stdout or (b"s UNSATISFIABLE" in run.stdout and not instance.status):
            print(f"{instance.name}: no solution to check")
        elif (
            fault := run.stderr.decode()
            if run.returncode
            else objection(instance.content(), run.stdout)
        ):
            print(f"{instance.name}: FAULT: {fault}")
            faults += 1
        else:
            accepted += 1
    print(f"{accepted} accepted, {faults} faults")
    return int(faults > 0 or accepted == 0)


if __name__ == "__main__":
    install.enter_venv()
    sys.exit(main())
