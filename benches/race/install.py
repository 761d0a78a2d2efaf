"""Fetches the peers from their registries, and builds forecheck."""

import os
import shutil
import subprocess
import sys
import sysconfig
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
TARGET = Path(os.environ.get("CARGO_TARGET_DIR", ROOT / "target")).resolve()
WORK = TARGET / "race"
VENV = Path(os.environ.get("FORECHECK_VENV", WORK / "venv")).resolve()

# The command that each tool needs, and the Debian package that has it.
DEBIAN = {
    "hyperfine": ("hyperfine", "hyperfine"),
    "cadical": ("cadical", "cadical"),
    "gecode": ("fzn-gecode", "flatzinc"),
    "ace": ("java", "default-jre-headless"),
    "choco": ("java", "default-jre-headless"),
    "minizinc": ("minizinc", "minizinc"),
    "tabucol": ("g++", "g++"),
}
PYPI = {"ortools": "ortools==9.15.*", "pycsp3": "pycsp3==2.6.*", "matplotlib": "matplotlib"}


def enter_venv(more: dict[str, str] | None = None) -> None:
    """Starts the script again in the virtual environment, and fills that if need be."""
    python = VENV / "bin" / "python"
    if Path(sys.prefix).resolve() != VENV:
        if not (VENV / "bin" / "pip").exists():
            subprocess.run([sys.executable, "-m", "venv", VENV], check=True)
        os.execv(python, [str(python), *sys.argv])
    needed = PYPI | (more or {})
    if missing := [wanted for name, wanted in needed.items() if not (packages() / name).exists()]:
        subprocess.run([python, "-m", "pip", "install", "--quiet", *missing], check=True)


def packages() -> Path:
    return Path(sysconfig.get_path("purelib"))


def jar(solver: str) -> Path:
    """The jar of `ace` or `choco`, which come inside pycsp3."""
    return max((packages() / "pycsp3" / "solvers" / solver).glob("*.jar"))


def tools(names: list[str]) -> None:
    needed = {DEBIAN[name] for name in names if name in DEBIAN}
    missing = sorted(package for command, package in needed if not shutil.which(command))
    if not missing:
        return
    if not shutil.which("apt-get"):
        sys.exit(f"please install what Debian calls {', '.join(missing)}")
    apt = ["apt-get"] if os.geteuid() == 0 else ["sudo", "apt-get"]
    subprocess.run([*apt, "update"], check=True)
    subprocess.run([*apt, "install", "--yes", *missing], check=True)


def build() -> Path:
    subprocess.run(["cargo", "build", "--release", "--bin", "forecheck"], cwd=ROOT, check=True)
    return TARGET / "release" / "forecheck"
