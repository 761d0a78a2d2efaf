//! Times the command line on large, loose problems, and on a tenth of each. Needs GNU `time`.
//!
//! `cargo bench --bench large -- [WORD]` runs the rows whose names have WORD, or all of them.

use std::fmt::Write;
use std::path::Path;
use std::process::Command;
use std::time::Instant;

use rand_xoshiro::Xoshiro256PlusPlus;
use rand_xoshiro::rand_core::{Rng, SeedableRng};

/// The least time of this many runs counts.
const RUNS: usize = 3;

const FOUR_COLOURS: &[&str] = &["--colors", "4"];

/// Writes a problem of so many variables.
type Generator = fn(usize, &mut Dice) -> String;

const PROBLEMS: [(&str, usize, Generator, &[&str]); 14] = [
    ("uniform graph, 4 colours", 1_000_000, uniform, FOUR_COLOURS),
    ("planted graph, 4 colours", 1_000_000, planted, FOUR_COLOURS),
    ("graph with hubs, 4 colours", 1_000_000, hubs, FOUR_COLOURS),
    ("torus, 4 colours", 1_000_000, torus, FOUR_COLOURS),
    ("4-regular graph, 4 colours", 1_000_000, regular, FOUR_COLOURS),
    ("uniform graph, fewest colours", 1_000_000, uniform, &[]),
    ("four tables, 50 values", 10_000, tables, &[]),
    ("four expressions, 50 values", 10_000, expressions, &[]),
    ("timetable, 50 in an allDifferent", 10_000, |n, dice| timetable(n, 50, "", dice), &[]),
    ("timetable, 500 in an allDifferent", 10_000, |n, dice| timetable(n, 500, "", dice), &[]),
    ("timetable, 50 in an allDifferent, and sums", 10_000, timetable_with_sums, &[]),
    ("one precedence", 30_000, precedence, &[]),
    ("one cardinality", 30_000, cardinality, &[]),
    ("sums under an annotation", 100_000, annotated, &[]),
];

struct Dice(Xoshiro256PlusPlus);

impl Dice {
    fn below(&mut self, bound: usize) -> usize {
        (self.0.next_u64() % bound as u64) as usize
    }

    fn pair(&mut self, bound: usize) -> (usize, usize) {
        let a = self.below(bound);
        (a, (a + 1 + self.below(bound - 1)) % bound)
    }

    fn permutation(&mut self, count: usize) -> Vec<usize> {
        let mut numbers = Vec::from_iter(0..count);
        (1..count).for_each(|i| numbers.swap(i, self.below(i + 1)));
        numbers
    }
}

/// A DIMACS graph with two edges for each vertex, and its vertices in no useful order.
fn graph(n: usize, dice: &mut Dice, edge: impl Fn(usize, &mut Dice) -> (usize, usize)) -> String {
    let (names, mut text) = (dice.permutation(n), format!("p edge {n} {}\n", 2 * n));
    for index in 0..2 * n {
        let (a, b) = edge(index, dice);
        writeln!(text, "e {} {}", names[a] + 1, names[b] + 1).unwrap();
    }
    text
}

fn uniform(n: usize, dice: &mut Dice) -> String {
    graph(n, dice, |_, dice| dice.pair(n))
}

/// An edge from `a` to a vertex with another remainder by 4.
fn to_another_class(a: usize, n: usize, dice: &mut Dice) -> (usize, usize) {
    (a, 4 * dice.below(n / 4) + (a + 1 + dice.below(3)) % 4)
}

fn planted(n: usize, dice: &mut Dice) -> String {
    graph(n, dice, |_, dice| to_another_class(dice.below(n), n, dice))
}

/// The degrees follow a power law.
fn hubs(n: usize, dice: &mut Dice) -> String {
    let hub = |dice: &mut Dice| dice.below(n).pow(3) / n.pow(2);
    graph(n, dice, |_, dice| to_another_class(hub(dice), n, dice))
}

fn torus(n: usize, dice: &mut Dice) -> String {
    graph(n, dice, |index, _| (index / 2, (index / 2 + [1, n.isqrt()][index % 2]) % n))
}

/// Two cycles through all the vertices.
fn regular(n: usize, dice: &mut Dice) -> String {
    let cycles = [dice.permutation(n), dice.permutation(n)];
    graph(n, dice, |index, _| (cycles[index / n][index % n], cycles[index / n][(index + 1) % n]))
}

fn xcsp3(n: usize, values: usize, constraints: &str) -> String {
    format!(
        "<instance format='XCSP3' type='CSP'>\n\
         <variables><array id='x' size='[{n}]'> 1..{values} </array></variables>\n\
         <constraints>\n{constraints}</constraints>\n</instance>\n"
    )
}

/// Ten constraints for each variable, between random pairs.
fn loose(n: usize, relations: [String; 4], dice: &mut Dice) -> String {
    let mut text = String::new();
    for relation in relations {
        writeln!(text, "<group>{relation}").unwrap();
        for (x, y) in (0..10 * n / 4).map(|_| dice.pair(n)) {
            writeln!(text, "<args> x[{x}] x[{y}] </args>").unwrap();
        }
        text += "</group>\n";
    }
    xcsp3(n, 50, &text)
}

/// Each forbids a sixth of the pairs.
fn tables(n: usize, dice: &mut Dice) -> String {
    let relations = [(); 4].map(|()| {
        let pairs = (1..=50).flat_map(|a| (1..=50).map(move |b| format!("({a},{b})")));
        let tuples: String = pairs.filter(|_| dice.below(6) == 0).collect();
        format!("<extension><list> %0 %1 </list><conflicts>{tuples}</conflicts></extension>")
    });
    loose(n, relations, dice)
}

fn expressions(n: usize, dice: &mut Dice) -> String {
    let relations =
        ["ne(%0,%1)", "gt(dist(%0,%1),2)", "ne(mod(add(%0,%1),10),3)", "ne(div(%0,5),div(%1,5))"];
    loose(n, relations.map(|text| format!("<intension> {text} </intension>")), dice)
}

/// Each lesson has a teacher, a class and a room, all with `lessons` lessons and a fifth more slots.
fn timetable(n: usize, lessons: usize, more: &str, dice: &mut Dice) -> String {
    let mut text = String::from(more);
    for _ in ["teachers", "classes", "rooms"] {
        for group in dice.permutation(n).chunks(lessons) {
            let list: String = group.iter().map(|x| format!(" x[{x}]")).collect();
            writeln!(text, "<allDifferent>{list} </allDifferent>").unwrap();
        }
    }
    xcsp3(n, lessons + lessons / 5, &text)
}

/// The five lessons of a course may not all be late, so the problem is not binary.
fn timetable_with_sums(n: usize, dice: &mut Dice) -> String {
    let early = |first| {
        let list = format!("x[{first}..{}]", first + 4);
        format!("<sum><list> {list} </list><condition> (le,200) </condition></sum>\n")
    };
    timetable(n, 50, &(0..n).step_by(5).map(early).collect::<String>(), dice)
}

fn precedence(n: usize, _: &mut Dice) -> String {
    let values = "<values covered='true'> 1 2 3 4 5 6 7 8 9 10 </values>";
    xcsp3(n, 10, &format!("<precedence><list> x[] </list>{values}</precedence>"))
}

fn cardinality(n: usize, _: &mut Dice) -> String {
    let (values, occurs) = ("1 2 3 4 5 6 7 8 9 10", format!(" {}", n / 10).repeat(10));
    let parts = format!("<list> x[] </list><values> {values} </values><occurs>{occurs} </occurs>");
    xcsp3(n, 10, &format!("<cardinality>{parts}</cardinality>"))
}

/// FlatZinc, in which the smallest domain is to go first.
fn annotated(n: usize, dice: &mut Dice) -> String {
    let mut text = String::new();
    (0..n).for_each(|x| writeln!(text, "var 1..9: x{x} :: output_var;").unwrap());
    for x in 0..n {
        let (y, z) = dice.pair(n);
        writeln!(text, "constraint int_lin_le([1, 1, -1], [x{x}, x{y}, x{z}], 6);").unwrap();
    }
    let all = Vec::from_iter((0..n).map(|x| format!("x{x}"))).join(", ");
    text + &format!("solve :: int_search([{all}], first_fail, indomain_min, complete) satisfy;")
}

/// The seconds and the peak MiB of one whole process.
fn run(file: &Path, flags: &[&str]) -> (f64, f64) {
    let mut command = Command::new("time");
    command.args(["-f", "%M", env!("CARGO_BIN_EXE_forecheck"), "solve"]).arg(file).args(flags);
    let start = Instant::now();
    let output = command.output().expect("GNU time is installed");
    let seconds = start.elapsed().as_secs_f64();
    let [out, err] = [&output.stdout, &output.stderr].map(|bytes| String::from_utf8_lossy(bytes));
    let is_solved = |line| ["s SATISFIABLE", "s OPTIMUM FOUND", "----------"].contains(&line);
    assert!(out.lines().any(is_solved), "{err}");
    let kib: f64 = err.lines().last().and_then(|line| line.parse().ok()).expect("a size in KiB");
    (seconds, kib / 1024.0)
}

fn main() {
    let word = std::env::args().skip(1).find(|arg| !arg.starts_with('-')).unwrap_or_default();
    let file = Path::new(env!("CARGO_TARGET_TMPDIR")).join("large-problem");
    println!("| problem | variables | seconds | MiB | a tenth: seconds | MiB | ratio of times |");
    println!("|---|--:|--:|--:|--:|--:|--:|");
    for (name, n, generate, flags) in PROBLEMS.into_iter().filter(|row| row.0.contains(&word)) {
        let [whole, tenth] = [n, n / 10].map(|n| {
            std::fs::write(&file, generate(n, &mut Dice(SeedableRng::seed_from_u64(1)))).unwrap();
            (0..RUNS).map(|_| run(&file, flags)).min_by(|a, b| a.0.total_cmp(&b.0)).unwrap()
        });
        println!(
            "| {name} | {n} | {:.2} | {:.0} | {:.3} | {:.0} | {:.1} |",
            whole.0,
            whole.1,
            tenth.0,
            tenth.1,
            whole.0 / tenth.0
        );
        std::fs::remove_file(&file).unwrap();
    }
}
