"""Running a MiniZinc compiler with forecheck's library, and forecheck on what it writes."""

import json
import re
import shutil
import subprocess
from pathlib import Path
from tempfile import NamedTemporaryFile

FLATTEN = Path(__file__).with_name("flatten.cjs")
SOLVING_SECONDS = 120


class Fault(Exception):
    """A program failed, or gave a wrong answer."""


def run(command: list[str], text: str = "") -> subprocess.CompletedProcess[str]:
    done = subprocess.run(
        command, input=text, capture_output=True, text=True, timeout=SOLVING_SECONDS, check=False
    )
    if done.returncode != 0:
        raise Fault(done.stderr.strip())
    return done


class Tools:
    """`minizinc` is an executable, or the directory of the npm package of that name."""

    def __init__(self, forecheck: str, minizinc: str, scratch: Path) -> None:
        self.forecheck, self.minizinc, self.scratch = forecheck, minizinc, scratch
        run([forecheck, "minizinc", "install", "--dir", str(scratch)])
        self.library = scratch / "forecheck-library"
        # MiniZinc would take an installed forecheck of the same id and version in place of this.
        self.solver = scratch / "forecheck.msc"
        configuration = json.loads(self.solver.read_text()) | {"id": "org.forecheck.checked"}
        self.solver.write_text(json.dumps(configuration))
        found = re.search(r"version (\d+)\.(\d+)", self.compile("", "--version").stdout)
        if not found:
            raise Fault(f"{minizinc} does not say its version")
        self.version = (int(found[1]), int(found[2]))

    def compile(self, model: str, *flags: str) -> subprocess.CompletedProcess[str]:
        """The FlatZinc is on standard output, and any warnings are on standard error."""
        with NamedTemporaryFile("w", suffix=".mzn", dir=self.scratch) as file:
            file.write(model)
            file.flush()
            if shutil.which(self.minizinc):
                to_stdout = ["-c", "--output-fzn-to-stdout", "--no-output-ozn"]
                return run(
                    [self.minizinc, *flags, "--solver", str(self.solver), *to_stdout, file.name]
                )
            return run(["node", str(FLATTEN), self.minizinc, str(self.library), file.name, *flags])

    def solve(self, flatzinc: str, *flags: str) -> str:
        return run([self.forecheck, "solve", "-", *flags], flatzinc).stdout
