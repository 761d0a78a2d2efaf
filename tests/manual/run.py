#!/usr/bin/env python3
"""Runs the shell examples of the manual. Usage: run.py FORECHECK

An `sh` block has to succeed. In a `console` block, each command has to print any lines under it. A
block that is marked `sh recipe` installs something or runs a benchmark, and is left out.
"""

import os
import re
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
BLOCK = re.compile(r"^```(sh|console)\n(.*?)^```", re.DOTALL | re.MULTILINE)
COMMAND = re.compile(r"^\$ ((?:.*\\\n)*.*)\n((?:(?!\$ ).*\n)*)", re.MULTILINE)

# What these print depends on the machine, or on another solver's version. Each has its exit status.
VARYING = {"forecheck compare": 0, "forecheck crosscheck": 1}

# SAT solvers say "satisfiable" with this exit status.
PRELUDE = 'set -eo pipefail; cadical() { command cadical "$@" || [ $? = 10 ]; }\n'


def fault(script: str, expected: str | None, folder: Path, binary: Path) -> str | None:
    path = os.pathsep.join([str(binary.parent), os.environ["PATH"]])
    done = subprocess.run(
        ["bash", "-c", PRELUDE + script],
        cwd=folder,
        env={**os.environ, "PATH": path, "HOME": str(folder)},
        capture_output=True,
        text=True,
        check=False,
    )
    status = next((it for start, it in VARYING.items() if script.startswith(start)), None)
    if not expected or status is not None:
        is_right = done.returncode == (status if expected and status else 0)
    else:
        is_right = done.returncode == 0 and done.stdout == expected
    return None if is_right else f"{script}\nstatus {done.returncode}\n{done.stdout}{done.stderr}"


def faults_of_block(kind: str, text: str, binary: Path) -> list[str]:
    steps = COMMAND.findall(text) if kind == "console" else [(text, None)]
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "examples").symlink_to(ROOT / "examples")
        (folder / "ACE-2.6.jar").symlink_to(os.environ["ACE_JAR"])
        found = [fault(script, expected, folder, binary) for script, expected in steps]
    return [it for it in found if it] if steps else [f"no command in\n{text}"]


def main() -> None:
    binary, blocks, faults = Path(sys.argv[1]).resolve(), 0, 0
    for page in [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]:
        for kind, text in BLOCK.findall(page.read_text(encoding="utf-8")):
            blocks += 1
            for found in faults_of_block(kind, text, binary):
                print(f"FAULT in {page.name}: {found}")
                faults += 1
    print(f"{blocks} blocks, {faults} faults")
    sys.exit(faults > 0 or blocks == 0)


if __name__ == "__main__":
    main()
