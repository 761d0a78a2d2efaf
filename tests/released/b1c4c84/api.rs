//! A Rust program written against release b1c4c84, with the feature `formats`.

// The calls stay as they were written, whatever shorter form there is.
#![allow(clippy::needless_borrows_for_generic_args, clippy::unnecessary_operation)]

use std::collections::HashSet;
use std::ops::ControlFlow;
use std::sync::mpsc;
use std::thread;
use std::time::Duration;

use forecheck::formats::{
    self, Coloring, ColoringStep, Document, FewestColors, Graph, Instance, Output, Problem,
    ReadOptions,
};
use forecheck::generate::{self, ELEVEN_CLASSES, Hard, ModelB, ModelRb};
use forecheck::{
    Assumption, Automaton, Backjump, Condition, Config, ConfigOption, Control, Count, DepthStats,
    Domain, Engine, Error, Event, Expr, Layout, LookAhead, Lvo, Model, Op, Outcome, Result, Sense,
    Simd, Solution, Solutions, Solver, Stats, Strategy, Table, ValOrder, Var, VarOrder,
};

fn main() -> Result<()> {
    models()?;
    expressions()?;
    globals()?;
    textbook()?;
    options()?;
    limits()?;
    questions()?;
    objectives()?;
    generators()?;
    files()?;
    graphs()
}

fn count(model: &Model) -> Result<u128> {
    let Count { solutions, complete, .. } = Solver::new(model, Config::default())?.count()?;
    assert!(complete);
    Ok(solutions)
}

fn queens() -> Result<(Model, Vec<Var>)> {
    let mut model = Model::new();
    let q = model.variables(8, 0..8);
    for i in 0..8 {
        for j in i + 1..8 {
            model.binary(q[i], q[j], move |a, b| a != b && a.abs_diff(b) != (j - i) as u64)?;
        }
    }
    Ok((model, q))
}

/// On four variables over -1..=3, what `post` states has just the solutions that `meaning` accepts.
#[track_caller]
fn agrees(
    post: impl FnOnce(&mut Model, [Var; 4]) -> Result<()>,
    meaning: impl Fn([i64; 4]) -> bool,
) {
    let mut model = Model::new();
    let vars = ["a", "b", "c", "d"].map(|name| model.variable(name, -1..=3));
    post(&mut model, vars).unwrap();
    let all = (0..625).map(|n| [125, 25, 5, 1].map(|unit| n / unit % 5 - 1));
    let expected: Vec<[i64; 4]> = all.filter(|&values| meaning(values)).collect();
    let mut solver = Solver::new(&model, Config::default()).unwrap();
    let mut found: Vec<[i64; 4]> =
        solver.solutions().unwrap().map(|it| vars.map(|var| it[var])).collect();
    found.sort();
    assert!(
        !expected.is_empty() && found == expected,
        "{} solutions, not {}",
        found.len(),
        expected.len()
    );
}

fn distinct(values: &[i64]) -> usize {
    values.iter().collect::<HashSet<_>>().len()
}

fn times(values: &[i64], value: i64) -> i64 {
    values.iter().filter(|&&it| it == value).count() as i64
}

fn at(values: &[i64], index: i64) -> Option<i64> {
    values.get(usize::try_from(index).ok()?).copied()
}

fn models() -> Result<()> {
    fn shared<T: Send + Sync + Clone>() {}
    fn sendable<T: Send>() {}
    fn error<T: std::error::Error + Send + Sync + 'static>() {}
    (
        shared::<Model>(),
        shared::<Config>(),
        shared::<Control>(),
        shared::<Solution>(),
        sendable::<Solver>(),
        error::<Error>(),
    );

    let holes = Domain::from_ranges([1..=2, 5..=6]);
    assert_eq!(
        (holes.len(), holes.is_empty(), holes.contains(5), holes.contains(3)),
        (4, false, true, false)
    );
    assert_eq!(holes.ranges().collect::<Vec<_>>(), [1..=2, 5..=6]);
    assert!(holes == Domain::from([1, 2, 5, 6]) && holes == Domain::from(vec![1, 2, 5, 6]));
    assert!(
        holes == Domain::from(&[1, 2, 5, 6][..]) && holes == [1, 2, 5, 6].into_iter().collect()
    );
    assert!(
        Domain::from(..).contains(i64::MIN)
            && Domain::from(3..).contains(9)
            && !Domain::from(..=3).contains(4)
    );

    let mut model = Model::default();
    let (size, spare) = (model.variable("size", [9, 4, 7]), model.variable("spare", holes));
    let colour = model.symbolic_variable("colour", ["red", "green"]);
    let green = model.symbol("green").unwrap();
    model.require(colour.equals(green).implies(size.equals(7)))?;
    assert_eq!(model.vars().collect::<Vec<_>>(), [size, spare, colour]);
    assert_eq!((model.name(size), colour.index(), model.constraint_count()), ("size", 2, 1));
    assert_eq!(model.domain(size).values().collect::<Vec<_>>(), [9, 4, 7]);
    assert!(
        model.is_symbolic(colour) && !model.is_symbolic(size) && model.symbol("blue").is_none()
    );
    assert_eq!(model.value_name(colour, green), "green");
    model.check(&[7, 1, green])?;
    assert!(matches!(model.check(&[9, 1, green]), Err(Error::Violation(_))));
    let copy = model.clone();
    model.hide(spare);
    assert!(model.is_hidden(spare) && !copy.is_hidden(spare));
    assert_eq!((count(&copy)?, count(&model)?), (16, 4));
    assert!(matches!(Table::supports(2, [[1, 2, 3]]), Err(Error::Invalid(_))));
    Ok(())
}

fn expressions() -> Result<()> {
    agrees(
        |m, [a, b, c, d]| m.require((a * b - c).equals(-d + 1)),
        |[a, b, c, d]| a * b - c == 1 - d,
    );
    agrees(
        |m, [a, b, c, _]| m.require(((a - 2) / b).equals(c)),
        |[a, b, c, _]| b != 0 && (a - 2) / b == c,
    );
    agrees(
        |m, [a, b, c, _]| m.require(((a - 2) % b).equals(c)),
        |[a, b, c, _]| b != 0 && (a - 2) % b == c,
    );
    agrees(
        |m, [a, b, c, d]| {
            m.require(
                (a.less_than(b) & !c.at_most(d))
                    | (a.greater_than(1) ^ (b - c).abs().differs_from(1)),
            )
        },
        |[a, b, c, d]| (a < b && c > d) || ((a > 1) ^ ((b - c).abs() != 1)),
    );
    agrees(
        |m, [a, b, c, d]| {
            let chosen = Expr::apply(
                Op::If,
                [a.at_least(1), Expr::apply(Op::Min, [b, c])?, Expr::apply(Op::Dist, [b, c])?],
            )?;
            m.require(chosen.equals(d))
        },
        |[a, b, c, d]| d == if a >= 1 { b.min(c) } else { (b - c).abs() },
    );
    use Op::*;
    let ops = [
        Neg, Abs, Sqr, Add, Sub, Mul, Div, Mod, Pow, Dist, Min, Max, Lt, Le, Ge, Gt, Eq, Ne, In,
        NotIn, Not, And, Or, Xor, Iff, Imp, If,
    ];
    let names = "neg abs sqr add sub mul div mod pow dist min max lt le ge gt eq ne in notin not and or xor iff imp if";
    assert!(
        ops.into_iter()
            .zip(names.split(' '))
            .all(|(op, name)| op.name() == name && Op::from_name(name) == Some(op))
    );
    assert!(Expr::apply(Sub, [Expr::from(1)]).is_err());

    agrees(|m, [a, ..]| m.unary(a, |a| a % 2 == 0), |[a, ..]| a % 2 == 0);
    agrees(|m, [a, b, ..]| m.lazy_binary(a, b, |a, b| a + b == 2), |[a, b, ..]| a + b == 2);
    agrees(|m, x| m.predicate(&x, |v| v[0] * v[1] == v[2] + v[3]), |[a, b, c, d]| a * b == c + d);
    agrees(
        |m, [a, b, ..]| m.table(&[a, b], &Table::conflicts(2, [[0, 1], [2, 2]])?),
        |[a, b, ..]| ![(0, 1), (2, 2)].contains(&(a, b)),
    );
    let starred = Table::supports(3, [[Some(1), None, Some(2)], [Some(0), Some(0), None]])?;
    agrees(
        |m, [a, b, c, _]| m.table(&[a, b, c], &starred),
        |[a, b, c, _]| (a, c) == (1, 2) || (a, b) == (0, 0),
    );
    Ok(())
}

fn globals() -> Result<()> {
    agrees(|m, x| m.all_different(x), |v| distinct(&v) == 4);
    agrees(
        |m, [a, b, c, _]| m.all_different([a + 1, b.into(), c - 1]),
        |[a, b, c, _]| distinct(&[a + 1, b, c - 1]) == 3,
    );
    agrees(
        |m, x| m.all_different_except(&x, &[0]),
        |v| v.iter().all(|&it| it == 0 || times(&v, it) == 1),
    );
    agrees(
        |m, [a, b, c, d]| m.all_different_lists([[a, b], [c, d]], &[vec![1, 2]]),
        |[a, b, c, d]| (a, b) != (c, d) || (a, b) == (1, 2),
    );
    agrees(|m, x| m.all_equal(x, &[]), |v| distinct(&v) == 1);
    agrees(|m, x| m.ordered(x, Op::Lt), |[a, b, c, d]| a < b && b < c && c < d);
    agrees(
        |m, [a, b, c, _]| m.ordered_with_lengths([a, b, c], [2, 1], Op::Le),
        |[a, b, c, _]| a + 2 <= b && b < c,
    );
    agrees(|m, [a, b, c, d]| m.lex([[a, b], [c, d]], Op::Gt), |[a, b, c, d]| (a, b) > (c, d));
    let first = |v: [i64; 4], value| v.iter().position(|&it| it == value).unwrap_or(4);
    agrees(|m, x| m.precedence(x, &[2, 1], true), |v| first(v, 2) < first(v, 1) && first(v, 1) < 4);
    let even_ones = Automaton::new(0, [(0, 0, 0), (0, 1, 1), (1, 0, 1), (1, 1, 0)], [0]);
    agrees(
        |m, x| m.regular(x, &even_ones),
        |v| times(&v, 0) + times(&v, 1) == 4 && times(&v, 1) % 2 == 0,
    );
    agrees(
        |m, [a, b, c, d]| m.sum([a * 2, b.into(), -c], Condition::compare(Op::Lt, d)?),
        |[a, b, c, d]| 2 * a + b - c < d,
    );
    agrees(|m, x| m.sum(x, Condition::within(2..=3)), |v| (2..=3).contains(&v.iter().sum::<i64>()));
    agrees(|m, x| m.count(x, [0, 3], Condition::at_least(3)), |v| times(&v, 0) + times(&v, 3) >= 3);
    agrees(
        |m, x| m.n_values(x, &[0], Condition::equals(2)),
        |v| distinct(&v) - usize::from(v.contains(&0)) == 2,
    );
    agrees(
        |m, x| m.cardinality(x, [(1, Condition::equals(1)), (2, Condition::at_most(2))], false),
        |v| times(&v, 1) == 1 && times(&v, 2) <= 2,
    );
    agrees(
        |m, x| m.minimum(x, Condition::outside([-1, 1])),
        |v| ![-1, 1].contains(v.iter().min().unwrap()),
    );
    agrees(
        |m, [a, b, c, d]| m.maximum([a, b, c], Condition::equals(d)),
        |[a, b, c, d]| a.max(b).max(c) == d,
    );
    agrees(
        |m, [a, b, c, d]| m.element([a, b], 1, c, Condition::equals(d)),
        |[a, b, c, d]| at(&[a, b], c - 1) == Some(d),
    );
    agrees(
        |m, [a, b, c, _]| m.element_matrix([[3, 1], [0, 2]], [0, 1], [a, b], Condition::equals(c)),
        |[a, b, c, _]| [(0, 1, 3), (0, 2, 1), (1, 1, 0), (1, 2, 2)].contains(&(a, b, c)),
    );
    agrees(
        |m, [a, b, c, d]| m.channel([a, b], 0, [c, d], 0),
        |v| v == [0, 1, 0, 1] || v == [1, 0, 1, 0],
    );
    agrees(
        |m, [a, b, c, d]| {
            [a, b, c].into_iter().try_for_each(|flag| m.unary(flag, |it| it == 0 || it == 1))?;
            m.channel_value([a, b, c], 1, d)
        },
        |v| [[1, 0, 0, 1], [0, 1, 0, 2], [0, 0, 1, 3]].contains(&v),
    );
    let tour = |v: [i64; 4], steps| (0..steps).try_fold(0, |node, _| at(&v, node));
    agrees(
        |m, x| m.circuit(x, 0, Some(4.into())),
        |v| tour(v, 4) == Some(0) && tour(v, 2) != Some(0),
    );
    agrees(
        |m, [a, b, c, d]| m.no_overlap([[(a, 2), (b, 1)], [(c, 1), (d, 3)]], true),
        |[a, b, c, d]| a + 2 <= c || c < a || b < d || d + 3 <= b,
    );
    let load = |v: [i64; 4], t| {
        [(2, 1), (2, 2), (1, 2)]
            .iter()
            .zip(v)
            .map(|(&(l, h), s)| h * i64::from(s <= t && t < s + l))
            .sum::<i64>()
    };
    agrees(
        |m, [a, b, c, _]| m.cumulative([(a, 2, 1), (b, 2, 2), (c, 1, 2)], 3),
        |v| (-1..5).all(|t| load(v, t) <= 3),
    );
    let filled = |v: [i64; 4], bin| {
        v.iter().zip([3, 2, 2, 1]).map(|(&it, size)| size * i64::from(it == bin)).sum::<i64>()
    };
    agrees(
        |m, x| m.bin_packing(x, &[3, 2, 2, 1], Condition::at_most(4)),
        |v| (-1..4).all(|bin| filled(v, bin) <= 4),
    );
    agrees(
        |m, x| m.bin_loads(x, &[3, 2, 2, 1], 1, [Condition::equals(5), Condition::equals(3)]),
        |v| (filled(v, 1), filled(v, 2)) == (5, 3),
    );
    Ok(())
}

/// The nodes and checks are those of a separate, literal implementation.
fn textbook() -> Result<()> {
    let (model, q) = queens()?;
    let trees = [
        (LookAhead::None, VarOrder::Lex, Backjump::Off, 15720, Some(46752)),
        (LookAhead::None, VarOrder::Lex, Backjump::Conflict, 13762, Some(41128)),
        (LookAhead::Mfc, VarOrder::Deg, Backjump::Off, 1724, Some(12276)),
        (LookAhead::Fc, VarOrder::Auto, Backjump::Auto, 1360, Some(12066)),
        (LookAhead::Pla, VarOrder::Dom, Backjump::Off, 970, Some(24966)),
        (LookAhead::Fla, VarOrder::Dom, Backjump::Off, 792, Some(35181)),
        (LookAhead::Tla(10), VarOrder::Lex, Backjump::Off, 868, Some(35323)),
        (LookAhead::Sala(5), VarOrder::Dom, Backjump::Off, 792, Some(33083)),
        (LookAhead::Sla, VarOrder::Dom, Backjump::Off, 1134, Some(31976)),
        (LookAhead::Mac, VarOrder::Dom, Backjump::Off, 738, None),
    ];
    for (look_ahead, var_order, backjump, nodes, checks) in trees {
        for engine in [Engine::Fast, Engine::Reference] {
            let mut config = Config::textbook(look_ahead);
            (config.var_order, config.backjump, config.engine) = (var_order, backjump, engine);
            let mut solver = Solver::new(&model, config)?;
            assert_eq!(
                (solver.count()?.solutions, solver.stats().nodes),
                (92, nodes),
                "{look_ahead}"
            );
            assert!(
                engine == Engine::Fast || checks.is_none() || solver.stats().checks == checks,
                "{look_ahead}"
            );
        }
    }

    let mut config = Config::textbook(LookAhead::Fc);
    (config.var_order, config.depth_stats) = (VarOrder::Lex, true);
    let (mut solver, (sender, events)) = (Solver::new(&model, config.clone())?, mpsc::channel());
    solver.observe(move |event| sender.send(event).unwrap());
    assert_eq!(
        solver.solve()?.solution().map(Solution::values),
        Some(&[0, 4, 7, 5, 2, 6, 1, 3][..])
    );
    let Stats {
        nodes,
        backtracks,
        backjumps,
        wipeouts,
        restarts,
        depths,
        search_time,
        simd,
        layout,
        ..
    } = solver.stats();
    assert_eq!((nodes, backtracks, backjumps, restarts), (88, 80, 0, 0));
    assert!(search_time < Duration::from_secs(60) && !simd.is_empty() && !layout.is_empty());
    assert_eq!(
        depths
            .iter()
            .map(|&DepthStats { nodes, tested, removed, .. }| nodes + tested + removed)
            .sum::<u64>(),
        88
    );
    let (mut assigned, mut emptied, mut solved) = (0, 0, 0);
    for event in events.try_iter() {
        match event {
            Event::Assign { depth, var, value, .. } => {
                assigned += u64::from(var == q[depth - 1] && value < 8)
            }
            Event::Remove { var, cause, value, .. } => {
                assert!(cause.index() < var.index() && value < 8)
            }
            Event::Wipeout { var, .. } => emptied += u64::from(var != q[0]),
            Event::Jump { from, to, depth, skipped, .. } => {
                assert_eq!((from, to, skipped), (q[depth], q[depth - 1], 0))
            }
            Event::Solution { .. } => solved += 1,
            Event::Conflict { var: _, .. } | Event::Restart { .. } => {
                panic!("{event:?} in forward checking")
            }
            _ => {}
        }
    }
    assert_eq!((assigned, emptied, solved), (88, wipeouts, 1));
    config.domain_orders = vec![(q[0], vec![7])];
    assert_eq!(
        Solver::new(&model, config)?.solve()?.solution().map(Solution::values),
        Some(&[7, 1, 3, 0, 6, 4, 2, 5][..])
    );
    Ok(())
}

fn options() -> Result<()> {
    let (model, _) = queens()?;
    for val_order in [
        ValOrder::Auto,
        ValOrder::Lex,
        ValOrder::Mc,
        ValOrder::Md,
        ValOrder::Wmd,
        ValOrder::Pds,
        ValOrder::Lsvf,
    ] {
        let mut config = Config::textbook("fc".parse()?);
        (config.val_order, config.simd, config.layout) =
            (val_order, Simd::Portable, Layout::Sparse);
        let mut solver = Solver::new(&model, config)?;
        assert_eq!((solver.count()?.solutions, solver.stats().nodes), (92, 1360), "{val_order}");
    }
    let mut lvo = Lvo::default();
    (lvo.deep, lvo.depth, lvo.min_removals, lvo.after, lvo.pds_weights) =
        (true, Some(3), 1, 5, [9, 3, 2, 1]);
    let [mut ranked, mut marked, mut shared] =
        [LookAhead::Fla, LookAhead::Mfc, LookAhead::Auto].map(Config::textbook);
    (ranked.lvo, ranked.val_order, ranked.var_order, ranked.layout) =
        (lvo, ValOrder::Pds, VarOrder::DomWdeg, Layout::Packed);
    (marked.backmark, marked.backjump, marked.var_order, marked.layout) =
        (true, Backjump::Graph, VarOrder::Ddeg, Layout::Auto);
    (shared.threads, shared.seed, shared.memory_limit, shared.simd) = (2, 7, 64, Simd::Auto);
    (shared.time_limit, shared.node_limit, shared.strategy) =
        (Some(Duration::from_secs(60)), None, Strategy::default());
    for config in [ranked, marked.clone(), shared] {
        config.validate()?;
        let mut solver = Solver::new(&model, config)?;
        assert!(solver.count()?.solutions == 92 && solver.unused_options().is_empty());
    }
    marked.val_order = ValOrder::Mc;
    assert!(matches!(marked.validate(), Err(Error::Config(_))));

    let mut config = Config::default();
    config.set("look-ahead", "tla:3")?;
    assert_eq!(
        (config.look_ahead, config.get("look-ahead")?),
        (LookAhead::Tla(3), "tla:3".to_owned())
    );
    assert!(matches!(config.set("look-ahead", "sideways"), Err(Error::Config(_))));
    let names = "look-ahead var-order val-order backjump backmark lvo-deep lvo-depth lvo-min-removals lvo-after pds-weights \
        engine simd layout time-limit node-limit memory-limit threads seed stress depth-stats";
    for name in names.split(' ') {
        let &ConfigOption { value_name, help, .. } =
            Config::options().iter().find(|it| it.name == name).expect(name);
        assert!(
            !help.is_empty()
                && value_name.is_none()
                    == ["backmark", "lvo-deep", "stress", "depth-stats"].contains(&name)
        );
        config.set(name, &config.get(name)?)?;
    }
    Ok(())
}

fn limits() -> Result<()> {
    let (model, _) = queens()?;
    let mut solver = Solver::new(&model, Config::textbook(LookAhead::Fc))?;
    solver.set_node_limit(Some(5));
    assert!(matches!(solver.solve()?, Outcome::Unknown) && !solver.is_complete());
    solver.set_node_limit(Some(100));
    let calls = (1..99).find(|_| solver.count().unwrap().complete);
    assert_eq!((calls, solver.stats().nodes, solver.is_complete()), (Some(14), 1360, true));
    solver.set_node_limit(None);
    solver.set_time_limit(Some(Duration::from_secs(60)));
    let control: Control = solver.control();
    control.stop();
    assert!(!solver.count()?.complete);
    assert!(solver.count()?.solutions == 92 && control.nodes() <= 1360);
    let mut listed: Solutions<'_> = solver.solutions()?;
    assert_eq!(listed.by_ref().map(|it| it.values().to_vec()).collect::<HashSet<_>>().len(), 92);
    listed.finish()
}

fn questions() -> Result<()> {
    let mut model = Model::new();
    let [screen, battery, weight] =
        ["screen", "battery", "weight"].map(|name| model.variable(name, 1..=9));
    model.sum([screen, battery], Condition::equals(weight))?;
    model.require(battery.at_least(screen))?;
    let mut solver = Solver::new(&model, Config::default())?;
    solver.assume([(screen, 4)])?;
    assert_eq!(solver.propagate()?.unwrap()[battery.index()].values().collect::<Vec<_>>(), [4, 5]);
    assert_eq!((solver.count()?.solutions, solver.failed_assumptions()?), (2, None));
    let wishes = [
        Assumption::Equal(screen, 4),
        Assumption::AtLeast(battery, 2),
        Assumption::AtMost(weight, 7),
    ];
    solver.assume(&wishes)?;
    assert!(matches!(solver.solve()?, Outcome::Unsatisfiable) && solver.propagate()?.is_none());
    assert_eq!(solver.failed_assumptions()?, Some(vec![wishes[0], wishes[2]]));
    solver.retract()?;
    let mut total = 0;
    for part in solver.split(4)? {
        let mut fork = solver.fork();
        total += thread::spawn(move || fork.assume(part).and_then(|()| fork.count()))
            .join()
            .unwrap()?
            .solutions;
    }
    assert_eq!(total, 20);
    let not_one = Assumption::Different(screen, 1);
    assert!(not_one.var() == screen && not_one.allows(2) && !not_one.allows(1));
    model.require(not_one)?;
    assert_eq!((solver.count()?.solutions, count(&model)?), (20, 12));
    Ok(())
}

fn objectives() -> Result<()> {
    let (mut model, q) = queens()?;
    let mut other = model.clone();
    model.maximize(q[0] * 8 + q[1])?;
    other.minimize(q[0] * 8 + q[1])?;
    assert_eq!(
        (model.sense(), other.sense(), Model::new().sense()),
        (Some(Sense::Maximize), Some(Sense::Minimize), None)
    );
    let mut solver = Solver::new(&model, Config::default())?;
    let Outcome::Optimal(best) = solver.solve()? else { panic!("no optimum") };
    assert_eq!(model.objective_value(best.values()), Some(59));
    solver.set_bound(Some(59));
    assert!(solver.solve()?.solution().is_none());
    let values: Vec<i64> = Solver::new(&other, Config::default())?
        .improvements()?
        .map(|it| it[q[0]] * 8 + it[q[1]])
        .collect();
    assert!(values.is_sorted_by(|a, b| a > b) && values.last() == Some(&4));

    let mut wide = Model::new();
    let (x, y) = (wide.variable("x", 0..=1_000_000_000_000), wide.variable("y", ..));
    wide.require(y.equals(x * 3) & y.equals(2_999_999_999_997))?;
    assert!(
        matches!(Solver::new(&wide, Config::default())?.solve()?, Outcome::Satisfiable(it) if it[x] == 999_999_999_999)
    );
    Ok(())
}

/// A seed gives the same problem in every release.
fn generators() -> Result<()> {
    let model_b = ModelB { vars: 10, values: 4, forbidden: 4, constraints: 20 }.generate(3)?;
    let hard = Hard { vars: 10, values: 6, density: 0.5 };
    let rb = ModelRb { vars: 12, alpha: 0.8, r: 2.7, tightness: 0.25, forced: true }.generate(3)?;
    assert_eq!(
        [count(&model_b)?, count(&hard.generate(3)?)?, count(&rb)?, count(&generate::queens(6)?)?],
        [2111, 4, 3, 4]
    );
    assert_eq!((hard.model_b()?.vars, ELEVEN_CLASSES[4].constraints), (10, 710));
    Ok(())
}

fn model_of(instance: &Instance) -> &Model {
    let Problem::Model(model) = &instance.problem else { panic!("not a model") };
    model
}

fn files() -> Result<()> {
    let xml = "<instance format='XCSP3' type='CSP'><variables><array id='x' size='[3]'> 1..3 </array></variables>\n\
        <constraints><intension> lt(x[0],x[1]) </intension></constraints></instance>";
    let instance = formats::read(xml.as_bytes())?;
    let model = model_of(&instance);
    assert!(count(model)? == 3 && instance.fixed.len() == 1 && instance.outputs.is_none());
    let _: &Vec<String> = &instance.warnings;
    let answer = |values| {
        format!("<instantiation><list> x[] </list><values> {values} </values></instantiation>")
    };
    assert_eq!(instance.verify(model, answer("1 3 1").as_bytes())?[0].values(), [1, 3, 1]);
    assert!(matches!(
        instance.verify(model, answer("3 1 1").as_bytes()).unwrap_err().without_line(),
        Error::Violation(_)
    ));
    assert!(matches!(
        formats::read(xml.replace("lt(x[0]", "lt(y").as_bytes()),
        Err(Error::AtLine { line: 2, .. })
    ));

    let mut options = ReadOptions::default();
    (options.fix_unconstrained, options.max_terms, options.max_nesting, options.max_input) =
        (false, 1000, 100, 1 << 20);
    assert_eq!(count(model_of(&formats::read_with(xml.as_bytes(), &options)?))?, 9);
    options.max_variables = 2;
    assert!(matches!(
        formats::read_with(xml.as_bytes(), &options).err().unwrap().without_line(),
        Error::Limit(_)
    ));
    let _ = |error| matches!(error, Error::Unsupported(_) | Error::Overflow(_) | Error::Io(_));

    let fzn = "var 1..4: a; var 1..4: b; array [1..2] of var int: p :: output_array([1..2]) = [a, b];\n\
        constraint int_lt(a, b); solve :: int_search(p, input_order, indomain_max, complete) satisfy;";
    let document = Document::new(fzn.as_bytes(), &ReadOptions::default())?;
    assert!(document.is_flatzinc() && document.text() == fzn);
    let (instance, mut config, mut text) = (document.read()?, Config::default(), Vec::new());
    config.strategy = instance.strategy.clone();
    let output @ Output { name, index_sets, boolean, cells, .. } =
        &instance.outputs.as_ref().unwrap()[0];
    assert!(name == "p" && index_sets[..] == [1..=2] && !boolean && cells.len() == 2);
    assert_eq!(output.cell_names().collect::<Vec<_>>(), ["p[1]", "p[2]"]);
    output
        .write(Solver::new(model_of(&instance), config)?.solve()?.solution().unwrap(), &mut text)?;
    assert_eq!(String::from_utf8_lossy(&text).trim(), "p = array1d(1..2, [3, 4]);");

    let (queens, [mut xcsp3, mut flatzinc, mut cnf]) = (queens()?.0, [(); 3].map(|()| Vec::new()));
    formats::write_xcsp3(&queens, &mut xcsp3)?;
    formats::write_flatzinc(&queens, &mut flatzinc)?;
    formats::write_cnf(&queens, &mut cnf)?;
    for text in [xcsp3, flatzinc] {
        assert_eq!(count(model_of(&formats::read(&text[..])?))?, 92);
    }
    assert!(String::from_utf8_lossy(&cnf).contains("p cnf "));
    Ok(())
}

fn graphs() -> Result<()> {
    let ring = Graph::new(5, (0..5).map(|vertex| (vertex, (vertex + 1) % 5)))?;
    assert_eq!((ring.vertex_count(), ring.edges().len(), count(&ring.model(3))?), (5, 5, 30));
    let mut last = None;
    let FewestColors { best, complete, stats: _, .. } =
        ring.fewest_colors(&Config::default(), |step| {
            match step {
                ColoringStep::Search(solver) => drop(solver.control()),
                ColoringStep::Improved(coloring) => last = Some(coloring.colors),
                _ => {}
            }
            ControlFlow::Continue(())
        })?;
    let Coloring { colors, solution, .. } = best.unwrap();
    assert_eq!((colors, last, complete), (3, Some(3), true));
    ring.model(3).check(solution.values())?;
    let Problem::Graph(listed) = formats::read(&b"p edge 2 1\ne 1 2\nf 1 2 3\n"[..])?.problem
    else {
        panic!("not a graph")
    };
    assert!(listed.color_list(0) == Some(&Domain::from([2, 3])) && listed.color_list(1).is_none());
    Ok(())
}
