//! `solve --proof`. Whether VeriPB accepts the proofs is tested with the library.

use std::fs;
use std::path::Path;
use std::process::Command;

use crate::{EXECUTABLE, Run, finish, piped, run_in, scratch};

fn example(name: &str) -> String {
    format!("{}/examples/{name}", env!("CARGO_MANIFEST_DIR"))
}

fn prove(dir: &Path, file: &str, flags: &[&str]) -> Run {
    run_in(dir, &[&["solve", &example(file), "--proof", "my.proof"], flags].concat(), "")
}

fn names_in(dir: &Path) -> Vec<String> {
    let names = fs::read_dir(dir).unwrap().map(|it| it.unwrap().file_name().into_string().unwrap());
    std::collections::BTreeSet::from_iter(names).into_iter().collect()
}

#[test]
fn the_proof_concludes_what_is_printed() {
    let dir = scratch("proof-verdicts");
    for (file, flags, status, conclusion) in [
        ("pigeons.xml", &[][..], "s UNSATISFIABLE", "UNSAT"),
        ("queens.xml", &["--threads", "2"], "s SATISFIABLE", "SAT"),
        ("knapsack.xml", &[], "s OPTIMUM FOUND", "BOUNDS -174 -174"),
        ("petersen.col", &[], "s OPTIMUM FOUND", "BOUNDS 3 3"),
        ("pigeons.xml", &["--look-ahead", "fc", "--time-limit", "0.05"], "s UNKNOWN", "NONE"),
    ] {
        let run = prove(&dir, file, flags);
        assert!(run.code == Some(0) && run.out.contains(status), "{file}: {}{}", run.out, run.err);
        let end = format!("conclusion {conclusion};\nend pseudo-Boolean proof;\n");
        assert!(fs::read_to_string(dir.join("my.proof.pbp")).unwrap().ends_with(&end), "{file}");
        assert_eq!(names_in(&dir), ["my.proof.opb", "my.proof.pbp"]);
    }
}

#[test]
fn a_listing_or_a_count_has_no_proof() {
    let dir = scratch("proof-listing");
    for flags in [&["--all"][..], &["--count"], &["-a"], &["-n", "2"]] {
        let run = prove(&dir, "queens.xml", flags);
        assert!(run.code == Some(2) && run.err.contains("--proof"), "{}", run.err);
        assert!(names_in(&dir).is_empty());
    }
}

#[test]
fn a_write_that_fails_half_way_gives_no_verdict_and_leaves_the_old_files() {
    let dir = scratch("proof-full");
    assert_eq!(prove(&dir, "pigeons.xml", &[]).code, Some(0));
    let read = |name: &str| fs::read(dir.join(name)).unwrap();
    let before = ["my.proof.opb", "my.proof.pbp"].map(read);
    // Room for the problem file, in blocks of 512 bytes, but not for the proof.
    let blocks = before[0].len() / 512 + 1;
    assert!(before[1].len() > 512 * blocks);
    let script = format!("ulimit -f {blocks}; exec \"$0\" solve \"$1\" --proof my.proof");
    let mut shell = Command::new("sh");
    shell.args(["-c", &script, EXECUTABLE, &example("pigeons.xml")]).current_dir(&dir);
    // In POSIX mode, bash too counts in such blocks.
    let run = finish(piped(shell.env("POSIXLY_CORRECT", "1")));
    assert_eq!((run.code, &run.out[..]), (Some(2), ""), "{}", run.err);
    assert!(run.err.contains("cannot write my.proof.pbp"), "{}", run.err);
    assert_eq!(names_in(&dir), ["my.proof.opb", "my.proof.pbp"]);
    assert_eq!(["my.proof.opb", "my.proof.pbp"].map(read), before);
}
