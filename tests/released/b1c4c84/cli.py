"""A script written against the command line of release b1c4c84. Its argument is the `forecheck` command."""

import bz2
import csv
import gzip
import json
import lzma
import os
import re
import shlex
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

COMMAND = Path(sys.argv[1]).resolve()
STORED = Path(__file__).resolve().with_name("results.jsonl")
# What that release ran to write STORED. The file holds the checksum of pack.xml, so its text must stay as it is.
COMPARE = [
    "compare",
    "pack.xml",
    "--class",
    "model-b vars=10 values=4 forbidden=5 constraints=30",
    "--problems",
    4,
    "--seed",
    3,
    "--setting",
    "fc: look-ahead=fc",
    "--setting",
    "deep: look-ahead=fla depth-stats=true",
    "--setting",
    "cut: look-ahead=none node-limit=20",
    "--engine",
    "reference",
    "--jobs",
    1,
]
SWEEP = [
    "compare",
    "--class",
    "model-b vars=10 values=4 forbidden=5",
    "--sweep",
    "constraints=20..40:20",
    "--problems",
    2,
    "--setting",
    "swept: look-ahead=mac",
    "--jobs",
    1,
]


def xcsp3(variables: str, constraints: str, objective: str = "") -> str:
    return (
        f'<instance format="XCSP3" type="{"COP" if objective else "CSP"}">\n<variables>{variables}</variables>\n'
        f"<constraints>{constraints}</constraints>{objective and f'<objectives>{objective}</objectives>'}\n</instance>\n"
    )


def diagonal(op: str) -> str:
    return f"<allDifferent> {' '.join(f'{op}(q[{i}],{i})' for i in range(8))} </allDifferent>"


PAIR = (
    "var 1..4: a;\nvar 1..4: b;\nvar bool: near :: output_var;\narray [1..2] of var int: p :: output_array([1..2]) = [a, b];\n"
    "constraint int_lt(a, b);\nconstraint int_lin_eq_reif([1, -1], [b, a], 1, near);\n"
)
FILES = {
    "queens.xml": xcsp3(
        '<array id="q" size="[8]"> 0..7 </array>',
        "<allDifferent> q[] </allDifferent>" + diagonal("add") + diagonal("sub"),
    ),
    "map.xml": xcsp3(
        '<array id="c" type="symbolic" size="[3]"> red green blue </array>',
        "<allDifferent> c[] </allDifferent>",
    ),
    "none.xml": xcsp3(
        '<array id="x" size="[3]"> 0 1 </array>', "<allDifferent> x[] </allDifferent>"
    ),
    "pack.xml": xcsp3(
        '<array id="x" size="[4]"> 0 1 </array>',
        "<sum><list> x[] </list><coeffs> 5 4 3 2 </coeffs><condition> (le,9) </condition></sum>",
        '<maximize type="sum"><list> x[] </list><coeffs> 10 7 6 2 </coeffs></maximize>',
    ),
    "real.xml": xcsp3('<var id="r" type="real"> [0,1] </var>', ""),
    "old.xml": '<instance><presentation format="XCSP 2.1"/><domains nbDomains="1"><domain name="D" nbValues="3">1..3</domain></domains>'
    '<variables nbVariables="2"><variable name="A" domain="D"/><variable name="B" domain="D"/></variables>'
    '<relations nbRelations="1"><relation name="R" arity="2" nbTuples="2" semantics="conflicts">1 1|2 3</relation></relations>'
    '<constraints nbConstraints="1"><constraint name="C" arity="2" scope="A B" reference="R"/></constraints></instance>',
    "ring.col": "p edge 5 5\ne 1 2\ne 2 3\ne 3 4\ne 4 5\ne 5 1\n",
    "pair.fzn": PAIR + "solve :: int_search(p, input_order, indomain_max, complete) satisfy;\n",
    "best.fzn": PAIR + "solve maximize a;\n",
}


def call(*words: object, status: int = 0, given: bytes = b"") -> str:
    done = subprocess.run(
        [COMMAND, *map(str, words)], input=given, capture_output=True, timeout=120
    )
    assert done.returncode == status, (
        f"exit {done.returncode} from {shlex.join(map(str, words))}: {done.stderr.decode()[-200:]}"
    )
    assert status != 2 or done.stderr
    return done.stdout.decode()


def lines(*words: object, **more: Any) -> list[str]:
    return [
        line for line in call("solve", *words, **more).splitlines() if not line.startswith("c ")
    ]


def answer(*words: object, **more: Any) -> Any:
    return json.loads(call("solve", *words, "--json", **more).splitlines()[-1])


def count(*words: object, **more: Any) -> Any:
    found = answer(*words, "--count", **more)
    assert found["complete"] is True and "solution" not in found
    return found["solutions"]


def rows(path: str | Path) -> list[Any]:
    return [json.loads(line) for line in Path(path).read_text().splitlines()]


def solving() -> None:
    assert call("--version").startswith("forecheck ") and "--look-ahead" in call("solve", "--help")
    assert lines("queens.xml", "--count") == [
        "s SATISFIABLE",
        "d FOUND SOLUTIONS 92",
        "d COMPLETE EXPLORATION",
    ]
    assert (
        lines("none.xml") == ["s UNSATISFIABLE"] and answer("none.xml")["status"] == "unsatisfiable"
    )
    listed = lines("map.xml", "--all")
    assert len(set(listed[:6])) == 6 and all(
        re.fullmatch(r"v <instantiation.*</instantiation>", it) for it in listed[:6]
    )
    assert listed[6:] == ["s SATISFIABLE", "d FOUND SOLUTIONS 6", "d COMPLETE EXPLORATION"]
    assert lines("queens.xml", "-n", 3)[3:] == [
        "s SATISFIABLE",
        "d FOUND SOLUTIONS 3",
        "d INCOMPLETE EXPLORATION",
    ]
    found = answer("map.xml")
    assert found["status"] == "satisfiable" and sorted(found["solution"]) == [
        "c[0]",
        "c[1]",
        "c[2]",
    ]
    assert sorted(found["solution"].values()) == ["blue", "green", "red"]
    *each, last = map(json.loads, call("solve", "map.xml", "--all", "--json").splitlines())
    assert len({str(it["solution"]) for it in each}) == last["solutions"] == 6

    best = lines("pack.xml")
    assert "s OPTIMUM FOUND" in best and [it for it in best if it.startswith("o ")][-1] == "o 17"
    *each, last = map(json.loads, call("solve", "pack.xml", "-i", "--json").splitlines())
    assert (last["status"], last["objective"], each[-1]["objective"], last["solutions"]) == (
        "optimal",
        17,
        17,
        len(each),
    )
    assert last["solution"] == {"x[0]": 1, "x[1]": 1, "x[2]": 0, "x[3]": 0}
    assert (
        count("pack.xml") == 12 and count("old.xml") == 7 and count("ring.col", "--colors", 3) == 30
    )
    fewest = answer("ring.col")
    assert (fewest["status"], fewest["objective"], sorted(fewest["solution"])) == (
        "optimal",
        3,
        ["v1", "v2", "v3", "v4", "v5"],
    )
    text = FILES["queens.xml"].encode()
    for data in (
        text,
        gzip.compress(text),
        bz2.compress(text),
        lzma.compress(text),
        FILES["queens.xml"].encode("utf-16"),
    ):
        assert count("-", given=data) == 92


def textbook() -> None:
    """The nodes and checks are those of a separate, literal implementation."""
    for look_ahead, var_order, backjump, nodes, checks in (
        ("none", "lex", "off", 15720, 46752),
        ("mfc", "deg", "off", 1724, 12276),
        ("fc", "lex", "conflict", 1713, 13003),
        ("pla", "lex", "off", 1068, 25882),
        ("fla", "dom", "off", 792, 35181),
        ("tla", "lex", "off", 868, 35323),
        ("sala:5", "lex", "off", 868, 33225),
        ("sla", "lex", "off", 1599, 32329),
        ("mac", "lex", "off", 768, None),
    ):
        flags = [
            "queens.xml",
            "--count",
            "--look-ahead",
            look_ahead,
            "--var-order",
            var_order,
            "--backjump",
            backjump,
        ]
        fast, reference = (
            answer(*flags, "--engine", engine)["stats"] for engine in ("fast", "reference")
        )
        assert fast["nodes"] == reference["nodes"] == nodes and checks in (
            None,
            reference["checks"],
        ), look_ahead
    plain = ["queens.xml", "--look-ahead", "fc", "--var-order", "lex"]
    found = answer(*plain, "--depth-stats", "--simd", "portable", "--layout", "sparse")
    stats = found["stats"]
    assert list(found["solution"].values()) == [0, 4, 7, 5, 2, 6, 1, 3]
    assert [
        stats[key] for key in ("nodes", "backtracks", "backjumps", "restarts", "simd", "layout")
    ] == [88, 80, 0, 0, "portable", "sparse"]
    assert (
        0 < stats["wipeouts"] < 88
        and stats["search_seconds"] >= 0
        and sum(it["nodes"] for it in stats["depths"]) == 88
    )
    assert {"depth", "nodes", "tested", "removed"} <= set(stats["depths"][0])
    assert list(answer(*plain, "--domain-order", "q[0]=7,6")["solution"].values()) == [
        7,
        1,
        3,
        0,
        6,
        4,
        2,
        5,
    ]
    assert re.search(r"^c .*nodes\D+88\b", call("solve", *plain, "--stats"), re.M)
    assert call("solve", *plain, "--trace").count("\nc ") > 88
    assert (
        "s SATISFIABLE" in lines(*plain, "--picture", "tree.svg")
        and "<svg" in Path("tree.svg").read_text()
    )
    for flags in (
        *(f"--look-ahead fc --val-order {order}" for order in ("lex", "mc", "md", "wmd", "lsvf")),
        "--look-ahead tla:3 --val-order pds --pds-weights 9,3,2,1 --lvo-deep --lvo-depth 3 --lvo-min-removals 1 --lvo-after 5",
        "--look-ahead mfc --backjump graph --backmark --var-order ddeg",
        "--look-ahead mac --var-order dom-wdeg --layout packed",
        "--look-ahead auto --simd auto --threads 2 --seed 7 --stress",
        "--time-limit 60.5 --node-limit 1000000 --memory-limit 64",
        "--max-input 1 --max-variables 8 --max-terms 1000 --max-nesting 50",
    ):
        assert count("queens.xml", *flags.split()) == 92, flags
    assert lines(*plain, "--node-limit", 5) == ["s UNKNOWN"]
    cut = answer(*plain, "--node-limit", 5)
    assert (cut["status"], cut["complete"], cut["solutions"], cut["stats"]["nodes"]) == (
        "unknown",
        False,
        0,
        5,
    )


def refusals() -> None:
    assert "s UNSUPPORTED" in lines("real.xml", status=2)
    for words in (
        ["missing.xml"],
        ["queens.xml", "--look-ahead", "sideways"],
        ["queens.xml", "--max-variables", 7],
        ["real.xml"],
    ):
        assert "{" not in call("solve", *words, "--json", status=2)
    call("solve", "-", given=FILES["queens.xml"][:150].encode(), status=2)


def flatzinc() -> None:
    assert sorted(lines("pair.fzn")) == ["----------", "near = true;", "p = array1d(1..2, [3, 4]);"]
    assert answer("pair.fzn")["solution"] == {"near": True, "p[1]": 3, "p[2]": 4}
    every = lines("pair.fzn", "-a", "-f", "-p", 2, "-r", 5, "-t", 60000, "-v")
    assert every.count("----------") == 6 and every[-1] == "=========="
    assert lines("pair.fzn", "-n", 2).count("----------") == 2
    assert {"% d FOUND SOLUTIONS 6", "% d COMPLETE EXPLORATION"} <= set(
        lines("pair.fzn", "--count")
    )
    best = lines("best.fzn", "-s")
    assert {"p = array1d(1..2, [3, 4]);", "==========", "%%%mzn-stat: objective=3"} <= set(
        best
    ) and best.count("----------") == 1
    names = (
        "nSolutions variables nodes backtracks backjumps failures restarts solveTime simd layout"
    )
    assert set(names.split()) <= set(re.findall(r"%%%mzn-stat: (\w+)=", "\n".join(best)))
    assert lines("-", given=(PAIR + "constraint int_lt(b, a);\nsolve satisfy;\n").encode()) == [
        "=====UNSATISFIABLE====="
    ]
    assert lines("pair.fzn", "--node-limit", 0) == ["=====UNKNOWN====="]
    call("minizinc", "install", "--dir", "my solvers")
    assert set("-a -n -i -f -s -v -p -r -t".split()) <= set(
        json.loads(Path("my solvers/forecheck.msc").read_text())["stdFlags"]
    )
    assert Path("my solvers/forecheck-library").is_dir()


def verifying_and_converting() -> None:
    for problem, flags in (
        (["map.xml"], ["--all"]),
        (["pack.xml"], ["--json"]),
        (["pair.fzn"], ["-a"]),
        (["ring.col", "--colors", 3], []),
    ):
        assert call(
            "verify", problem[0], "-", *problem[1:], given=call("solve", *problem, *flags).encode()
        ).startswith("OK")
    Path("wrong.txt").write_text(
        "<instantiation><list> c[] </list><values> red red blue </values></instantiation>"
    )
    call("verify", "map.xml", "wrong.txt", status=1)
    call("verify", "map.xml", "-", given=b"s UNKNOWN\n", status=2)
    for form in ("xcsp3", "flatzinc"):
        assert count("-", given=call("convert", "queens.xml", "--to", form).encode()) == 92
        call("convert", "pack.xml", "--to", form, "--out", "converted")
        assert answer("converted")["objective"] == 17
    cnf = call("convert", "ring.col", "--colors", 3, "--to", "cnf")
    clauses = [
        list(map(int, line.split()[:-1])) for line in cnf.splitlines() if line[0] not in "cp"
    ]
    assert (
        f"p cnf 15 {len(clauses)}" in cnf
        and len(re.findall(r"^c map \d+ v\d \d$", cnf, re.M)) == 15
    )
    assert (
        sum(
            all(any((bits >> abs(it) - 1 & 1) == (it > 0) for it in clause) for clause in clauses)
            for bits in range(1 << 15)
        )
        == 30
    )
    call("convert", "pack.xml", "--to", "cnf", status=2)


def generating() -> None:
    """A seed gives the same problem in every release."""
    for words, solutions in (
        ("model-b --vars 10 --values 4 --forbidden 4 --constraints 20 --seed 3", 2111),
        ("hard --vars 10 --values 6 --density 0.5 --seed 3", 4),
        ("rb --vars 12 --alpha 0.8 --r 2.7 --tightness 0.25 --forced --seed 3", 3),
        ("queens --n 6", 4),
    ):
        assert count("-", given=call("generate", *words.split()).encode()) == solutions, words
    found = call(
        "generate",
        *"crossover --vars 10 --values 4 --forbidden 6 --problems 20 --seed 1 --node-limit 100000 --jobs 1".split(),
    )
    call("compare", "--class", found.splitlines()[-1], "--problems", 1, "--out", "crossover")
    assert "|" in call("reproduce", "lsvf", "--problems", 2, "--jobs", 1, "--out", "paper")
    assert {"results.jsonl", "summary.csv", "report.html"} <= set(os.listdir("paper"))


def reported(directory: str, stored: list[Any]) -> None:
    """The reports in `directory` have every setting of the stored rows, with its runs, time-outs and mean nodes."""
    with open(f"{directory}/summary.csv") as file:
        table = [
            it for it in csv.DictReader(file) if (it["verdict"], it["measure"]) == ("all", "nodes")
        ]
    groups: dict[Any, Any] = {}
    for row in stored:
        groups.setdefault((row["setting"], row["group"], str(row["sweep"])), []).append(row)
    expected = [
        (
            key[0],
            len(it),
            sum(row["verdict"] == "unknown" for row in it),
            round(statistics.mean(row["nodes"] for row in it), 1),
        )
        for key, it in groups.items()
    ]
    assert sorted(
        (it["setting"], int(it["runs"]), int(it["time-outs"]), round(float(it["mean"]), 1))
        for it in table
    ) == sorted(expected)
    page = Path(directory, "report.html").read_text()
    assert "<svg" in page and all(row["setting"] in page for row in stored)


def stored_results() -> None:
    def kept(directory: str, expected: list[Any], keys: Any = None) -> None:
        found = rows(f"{directory}/results.jsonl")
        missing = [
            old
            for old in expected
            if not any(all(new.get(key) == old.get(key) for key in keys or old) for new in found)
        ]
        assert len(found) == len(stored) and not missing, (
            f"{directory}: {len(found)} rows, and {len(missing)} old ones lost"
        )

    text, stored = STORED.read_text(), rows(STORED)
    assert {row["version"] for row in stored} == {1}
    facts = [
        "problem",
        "seed",
        "crc32",
        "group",
        "sweep",
        "setting",
        "rank",
        "options",
        "verdict",
        "refusal",
        "objective",
        "nodes",
    ]
    fields = [key for key in stored[0] if key not in ("version", "machine")]
    torn = "".join(text.splitlines(keepends=True)[:5]) + text.splitlines()[5][:40]
    for directory, start in (("whole", text), ("torn", torn)):
        os.mkdir(directory)
        Path(directory, "results.jsonl").write_text(start)
        for command, swept in ((COMPARE, False), (SWEEP, True)):
            assert "|" in call(*command, "--out", directory)
            reported(directory, [row for row in stored if bool(row["sweep"]) == swept])
    # A run that was made again would have other times.
    kept("whole", stored, fields)
    kept("torn", stored[:5], fields)
    kept("torn", stored, facts)
    assert all(set(old) <= set(new) for old in stored[-1:] for new in rows("torn/results.jsonl"))

    call("compare", "--merge", STORED, "--out", "merged")
    kept("merged", stored, fields)
    reported("merged", stored)
    for shard in ("1/2", "2/2"):
        call(*SWEEP, "--shard", shard, "--out", "shards")
    call(
        "compare",
        "--merge",
        "shards/shard-1-of-2.jsonl",
        "shards/shard-2-of-2.jsonl",
        "--out",
        "shards",
    )
    reported("shards", [row for row in stored if row["sweep"]])
    newer = text.replace('"version":1', '"version":999')
    Path("whole/results.jsonl").write_text(newer)
    call(*COMPARE, "--out", "whole", status=2)
    assert Path("whole/results.jsonl").read_text() == newer


def crosschecking() -> None:
    ours = [
        "crosscheck",
        "--against",
        f"{shlex.quote(str(COMMAND))} solve {{}}",
        "--time-limit",
        30,
    ]
    call(*ours, "queens.xml", "pack.xml", "none.xml")
    call(
        *ours,
        "--format",
        "flatzinc",
        "--class",
        "model-b vars=8 values=3 forbidden=2 constraints=20",
        "--problems",
        3,
        "--seed",
        2,
    )
    call(*ours, "ring.col", "--colors", 3)
    call(
        "crosscheck",
        "--against",
        "sh -c 'echo s UNSATISFIABLE' {}",
        "map.xml",
        "--shrink-runs",
        5,
        "--out",
        "faults",
        status=1,
    )
    assert list(Path("faults").glob("*.xml"))


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        os.chdir(scratch)
        for name, text in FILES.items():
            Path(name).write_text(text)
        for part in (
            solving,
            textbook,
            refusals,
            flatzinc,
            verifying_and_converting,
            generating,
            stored_results,
            crosschecking,
        ):
            try:
                part()
            except Exception as error:
                raise AssertionError(f"{part.__name__}: {error!r}") from error
