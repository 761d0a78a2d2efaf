//! Counts instructions, and fails where a count is over its budget. Needs `iai-callgrind-runner`.
//!
//! A budget is about 5% above the count when it was last set, on x86-64 with AVX2.
//! `cargo bench --bench instructions -- --nocapture` also shows the nodes.

#![allow(missing_docs, reason = "the macros make public items")]

use std::hint::black_box;

use forecheck::formats::{self, Graph, Instance, Problem};
use forecheck::generate::{ModelB, queens};
use forecheck::{Config, Model, Op, Solver, Var};
use iai_callgrind::{
    Callgrind, EventKind, LibraryBenchmarkConfig, library_benchmark, library_benchmark_group, main,
};

const BUDGET_XML: &str = include_str!("budget.xml");

/// The nodes that `fc` with `dom` takes on `budget.xml`.
const FC_NODES: u64 = 40_540;

fn budget(instructions: u64) -> LibraryBenchmarkConfig {
    let limits = [(EventKind::Ir, instructions)];
    LibraryBenchmarkConfig::default().tool(Callgrind::default().hard_limits(limits)).clone()
}

fn solver(model: Model, options: &str) -> Solver {
    let mut config = Config::default();
    for (name, value) in options.split_whitespace().filter_map(|option| option.split_once('=')) {
        config.set(name, value).unwrap();
    }
    Solver::new(&model, config).unwrap()
}

fn dense() -> Model {
    let Problem::Model(model) = formats::read(BUDGET_XML.as_bytes()).unwrap().problem else {
        panic!("not a model")
    };
    model
}

fn sparse() -> Model {
    ModelB { vars: 150, values: 6, forbidden: 12, constraints: 580 }.generate(1).unwrap()
}

/// 10,000 vertices on a ring, each joined to the next and to the hundredth after it.
fn torus_edges() -> impl Iterator<Item = (u32, u32)> {
    (0..10_000).flat_map(|a| [(a, (a + 1) % 10_000), (a, (a + 100) % 10_000)])
}

fn torus(colors: u32) -> Model {
    Graph::new(10_000, torus_edges()).unwrap().model(colors)
}

fn torus_file() -> String {
    let edges: String = torus_edges().map(|(a, b)| format!("e {} {}\n", a + 1, b + 1)).collect();
    format!("p edge 10000 20000\n{edges}")
}

/// The same graph as MiniZinc would write it.
fn torus_flatzinc() -> String {
    let var = |i| format!("X_INTRODUCED_{i}_");
    let vars: String =
        (0..10_000).map(|i| format!("var 1..4: {}:: output_var;\n", var(i))).collect();
    let edge = |(a, b)| format!("constraint int_lin_ne(signs,[{},{}],0);\n", var(a), var(b));
    let edges: String = torus_edges().map(edge).collect();
    format!("array [1..2] of int: signs = [1,-1];\n{vars}{edges}solve satisfy;\n")
}

/// Twenty tasks, each of its own length, on one machine.
fn tasks() -> Model {
    let mut model = Model::new();
    let starts = model.variables(20, 0..250);
    for (i, &x) in (1..).zip(&starts) {
        for (j, &y) in (1..i).zip(&starts) {
            model.require((x + i).at_most(y) | (y + j).at_most(x)).unwrap();
        }
    }
    model
}

/// The shortest Golomb ruler of seven marks.
fn ruler() -> Model {
    let mut model = Model::new();
    let marks = model.variables(7, 0..50);
    let gaps = (0..7).flat_map(|i| (0..i).map(move |j| (i, j))).map(|(i, j)| marks[i] - marks[j]);
    model.all_different_except(gaps, &[]).unwrap();
    model.ordered_with_lengths(&marks, [0; 6], Op::Lt).unwrap();
    model.minimize(marks[6]).unwrap();
    model
}

fn show_nodes(solver: Solver) {
    println!("  {} nodes", solver.stats().nodes);
}

fn expect_fc_nodes(solver: Solver) {
    assert_eq!(solver.stats().nodes, FC_NODES);
    show_nodes(solver);
}

#[library_benchmark(setup = solver, teardown = show_nodes)]
#[bench::fc(args = (dense(), "look-ahead=fc"), teardown = expect_fc_nodes, config = budget(5_560_000))]
#[bench::fc_portable(args = (dense(), "look-ahead=fc simd=portable"), config = budget(16_200_000))]
#[bench::fc_sparse(args = (dense(), "look-ahead=fc layout=sparse"), config = budget(144_000_000))]
#[bench::fla(args = (dense(), "look-ahead=fla"), config = budget(21_200_000))]
#[bench::mac(args = (dense(), "look-ahead=mac"), config = budget(6_930_000))]
#[bench::bj_dvo_lvo(args = (dense(), "look-ahead=fc backjump=conflict val-order=mc"), config = budget(40_800_000))]
#[bench::auto_dense(args = (dense(), ""), config = budget(7_910_000))]
#[bench::auto_sparse(args = (sparse(), ""), config = budget(136_000_000))]
#[bench::learner(args = (sparse(), "layout=sparse node-limit=3000"), config = budget(46_500_000))]
#[bench::walker(args = (torus(4), ""), config = budget(7_160_000))]
#[bench::peeling(args = (torus(5), ""), config = budget(6_350_000))]
fn first_solution(mut solver: Solver) -> Solver {
    black_box(solver.solve().unwrap());
    solver
}

#[library_benchmark(setup = solver, teardown = show_nodes)]
#[bench::general(args = (ruler(), ""), config = budget(225_000_000))]
fn optimum(mut solver: Solver) -> Solver {
    black_box(solver.solve().unwrap());
    solver
}

fn with_first_variable(model: Model) -> (Var, Solver) {
    (model.vars().next().unwrap(), solver(model, ""))
}

#[library_benchmark(setup = with_first_variable)]
#[bench::twelve_queens(args = (queens(12).unwrap()), config = budget(970_000))]
fn under_assumptions((first, mut solver): (Var, Solver)) -> Solver {
    for value in 1..12 {
        solver.assume([(first, value)]).unwrap();
        black_box(solver.solve().unwrap());
    }
    solver
}

#[library_benchmark]
#[bench::tables(args = (dense()), config = budget(3_460_000))]
#[bench::expressions(args = (tasks()), config = budget(35_600_000))]
#[bench::graph(args = (torus(4)), config = budget(14_100_000))]
fn compile(model: Model) -> Solver {
    Solver::new(&model, Config::default()).unwrap()
}

#[library_benchmark]
#[bench::xcsp3(args = (BUDGET_XML.into()), config = budget(4_920_000))]
#[bench::dimacs(args = (torus_file()), config = budget(9_310_000))]
#[bench::flatzinc(args = (torus_flatzinc()), config = budget(142_000_000))]
fn read(text: String) -> Instance {
    formats::read(text.as_bytes()).unwrap()
}

library_benchmark_group!(name = all; benchmarks = first_solution, optimum, under_assumptions, compile, read);
main!(library_benchmark_groups = all);
