//! The `forecheck` command, run as a user runs it.
#![cfg(feature = "cli")]

#[cfg(unix)]
mod files;
mod flatzinc;
mod objectives;
#[cfg(unix)]
mod proofs;
mod solve;
#[cfg(unix)]
mod stopping;
mod verify_and_convert;

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};

const EXECUTABLE: &str = env!("CARGO_BIN_EXE_forecheck");

struct Run {
    code: Option<i32>,
    out: String,
    err: String,
}

fn piped(command: &mut Command) -> Child {
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap()
}

/// Starts the command with the words of `line` as its arguments.
fn start(line: &str) -> Child {
    let mut command = Command::new(EXECUTABLE);
    piped(command.args(line.split_whitespace()).current_dir(env!("CARGO_MANIFEST_DIR")))
}

fn feed(mut child: Child, input: &str) -> Child {
    // The command may end before it reads anything.
    let _ = child.stdin.take().unwrap().write_all(input.as_bytes());
    child
}

fn start_with(line: &str, input: &str) -> Child {
    feed(start(line), input)
}

/// An empty directory.
fn scratch(name: &str) -> PathBuf {
    let dir = Path::new(env!("CARGO_TARGET_TMPDIR")).join("cli").join(name);
    let _ = std::fs::remove_dir_all(&dir);
    std::fs::create_dir_all(&dir).unwrap();
    dir
}

fn run_in(dir: &Path, args: &[&str], input: &str) -> Run {
    finish(feed(piped(Command::new(EXECUTABLE).args(args).current_dir(dir)), input))
}

fn finish(child: Child) -> Run {
    let output = child.wait_with_output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Run { code: output.status.code(), out: text(output.stdout), err: text(output.stderr) }
}

fn run(line: &str, input: &str) -> Run {
    finish(start_with(line, input))
}

/// The output of a run that must succeed without a word on standard error.
#[track_caller]
fn output(line: &str, input: &str) -> String {
    let run = run(line, input);
    assert_eq!((run.code, &run.err[..]), (Some(0), ""), "{line}");
    run.out
}

/// The standard output of a run that must end with `code` and a message that holds `words`.
#[track_caller]
fn failure(line: &str, input: &str, code: i32, words: &str) -> String {
    let run = run(line, input);
    assert_eq!(run.code, Some(code), "{line}: {}", run.err);
    assert!(run.err.contains(words), "{line}: {}", run.err);
    run.out
}
