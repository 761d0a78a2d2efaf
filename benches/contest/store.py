"""Keeps work on disk under a hash of all that it depends on, so that a contest can resume."""

import hashlib
import json
import tempfile
from collections.abc import Callable
from dataclasses import asdict, dataclass
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, TypeVar

if TYPE_CHECKING:
    from _typeshed import DataclassInstance

Record = TypeVar("Record", bound="DataclassInstance")

KEY_DIGITS = 24


def key(*parts: object) -> str:
    return hashlib.sha256(json.dumps(parts).encode()).hexdigest()[:KEY_DIGITS]


@cache
def digest(path: Path) -> str:
    """Of the content of a file, or of the names and contents in a folder."""
    if path.is_dir():
        return key(*((child.name, digest(child)) for child in sorted(path.iterdir())))
    return hashlib.sha256(path.read_bytes()).hexdigest()


@dataclass(frozen=True)
class Store:
    """One file to an entry, so that several contests can share a store."""

    folder: Path

    def shelf(self, name: str) -> Path:
        (self.folder / name).mkdir(parents=True, exist_ok=True)
        return self.folder / name

    def recall(self, kind: type[Record], name: str, make: Callable[[], Record]) -> Record:
        """The stored record, or else a new one. Nothing is stored if `make` raises."""
        path = self.shelf(kind.__name__.lower()) / f"{name}.json"
        if path.exists():
            return kind(**json.loads(path.read_text(encoding="utf-8")))
        record = make()
        # Renaming is atomic, so an interruption leaves no half of a record.
        with tempfile.NamedTemporaryFile("w", dir=path.parent, delete=False) as draft:
            json.dump(asdict(record), draft)
        Path(draft.name).replace(path)
        return record
