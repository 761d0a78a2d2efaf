"""Has MiniZinc find the solvers, and flatten a model with the library of each."""

import json
import subprocess
import tempfile
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import stopwatch
from claims import Failure
from disclosure import disclosed
from rows import Row
from stopwatch import Limit
from store import Store, digest, key

FLATTENING_LIMIT = Limit(300, "processor")
# Every decision variable is printed, as data, so that a solution can be checked.
OUTPUT_FLAGS = ("--output-mode", "dzn", "--output-objective")


@dataclass(frozen=True)
class Solver:
    executable: Path
    library: Path
    configuration: Path


@dataclass(frozen=True)
class Flat:
    key: str
    compiler: str
    fzn: Path
    ozn: Path


@dataclass(frozen=True)
class Flattening:
    refusal: str | None


@cache
def version(compiler: str) -> str:
    banner = subprocess.check_output([compiler, "--version"], text=True)
    return banner.partition("version ")[2].split()[0].rstrip(",")


def known_solvers(compiler: str) -> dict[str, Solver]:
    """By identifier, those that have a library of their own."""
    found = {}
    for entry in json.loads(subprocess.check_output([compiler, "--solvers-json"])):
        paths = [entry["extraInfo"].get(name) for name in ("executable", "mznlib", "configFile")]
        if all(paths):
            found[entry["id"]] = Solver(*map(Path, paths))
    return found


def install_forecheck(binary: Path, folder: Path) -> Solver:
    command = [str(binary), "minizinc", "install", "--dir", str(folder)]
    subprocess.run(command, stdout=subprocess.DEVNULL, check=True)
    configuration = folder / "forecheck.msc"
    library = json.loads(configuration.read_text(encoding="utf-8"))["mznlib"]
    return Solver(binary, folder / library, configuration)


def model_text(row: Row) -> str:
    # Latin-1 carries any bytes through, and old models come in several encodings.
    return disclosed(row.files[0].read_text(encoding="latin-1"))


def sources(row: Row, scratch: Path) -> list[str | Path]:
    """The compiler's arguments for a row, with its model edited to print every decision."""
    model, *data = row.files
    copy = scratch / model.name
    copy.write_text(model_text(row), encoding="latin-1")
    return ["-I", model.parent, copy, *data]


def flatten_with(compiler: str, row: Row, solver: Solver, store: Store) -> Flat:
    data = [digest(file) for file in row.files[1:]]
    name = key(model_text(row), data, digest(solver.library), version(compiler))
    shelf = store.shelf("flatzinc")
    flat = Flat(name, compiler, shelf / f"{name}.fzn", shelf / f"{name}.ozn")

    def compile_model() -> Flattening:
        with tempfile.TemporaryDirectory(dir=shelf) as scratch:
            fzn, ozn = Path(scratch, "flat.fzn"), Path(scratch, "flat.ozn")
            command = [compiler, "--compile", "--solver", str(solver.configuration), *OUTPUT_FLAGS]
            files: list[str | Path] = [*sources(row, Path(scratch)), "--fzn", fzn, "--ozn", ozn]
            run = stopwatch.run([*command, *files], FLATTENING_LIMIT)
            if run.code != 0:
                error = run.errors[max(0, run.errors.find("Error")) :]
                return Flattening(error or f"exit status {run.code}")
            fzn.replace(flat.fzn)
            ozn.replace(flat.ozn)
        return Flattening(None)

    if refusal := store.recall(Flattening, name, compile_model).refusal:
        raise Failure(f"MiniZinc {version(compiler)}: {refusal}")
    return flat


def flatten(compilers: list[str], row: Row, solver: Solver, store: Store) -> Flat:
    """With the first compiler that takes both the model and the library, as either may be old."""
    for compiler in compilers[:-1]:
        try:
            return flatten_with(compiler, row, solver, store)
        except Failure:
            continue
    return flatten_with(compilers[-1], row, solver, store)
