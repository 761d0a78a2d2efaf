"""`Solver.prove`."""

import shutil
import subprocess

import pytest

import forecheck
from forecheck import Model, Solver, Status


def pigeons(holes):
    model = Model()
    model.all_different([model.variable(f"p{i}", range(holes)) for i in range(holes + 1)])
    return model


@pytest.mark.skipif(not shutil.which("veripb"), reason="needs veripb")
def test_veripb_accepts_the_proofs(tmp_path):
    def verified(solver):
        status = solver.prove(tmp_path / "p").status
        files = [tmp_path / "p.opb", tmp_path / "p.pbp"]
        said = subprocess.run(["veripb", *files], capture_output=True, text=True, check=True)
        return status, said.stdout.splitlines()[-1].removeprefix("s VERIFIED "), solver.complete

    assert verified(Solver(pigeons(9))) == (Status.UNSATISFIABLE, "UNSATISFIABLE", True)
    model = Model()
    x, y = model.variable("x", range(100)), model.variable("y", range(100))
    model.require(3 * x + 5 * y >= 101)
    model.minimize(x + 2 * y)
    solver = Solver(model)
    assert verified(solver) == (Status.OPTIMAL, "BOUNDS 34 <= obj <= 34", True)
    solver.assume({x: 0})
    assert verified(solver) == (Status.OPTIMAL, "BOUNDS 42 <= obj <= 42", True)
    slow = Solver(pigeons(15), look_ahead="fc", time_limit=0.1)
    assert verified(slow) == (Status.UNKNOWN, "NO CONCLUSION", False)


def test_a_failed_write_is_an_os_error(tmp_path):
    with pytest.raises(FileNotFoundError, match="cannot write"):
        Solver(pigeons(3)).prove(tmp_path / "missing" / "p")


def test_a_large_predicate_is_refused_by_name(tmp_path):
    model = Model()
    wide = [model.variable(name, range(1000)) for name in "abc"]
    model.predicate(wide, lambda a, b, c: a + b == c)
    with pytest.raises(forecheck.UnsupportedError, match="closure on a, b, c"):
        Solver(model).prove(tmp_path / "p")
    assert not list(tmp_path.iterdir())
