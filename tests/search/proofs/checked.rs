//! What VeriPB makes of our proofs.

use std::collections::BTreeSet;
use std::path::Path;
use std::process::Command;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use forecheck::formats::Graph;
use forecheck::{Config, Model, Outcome, Sense, Solver};

use super::{KINDS, families, file, prove, seeds, stem, varied};
use crate::harness::{self, Dice, general};
use crate::{config, pigeons, solver};

/// What VeriPB has verified, or its complaint.
fn veripb(stem: &Path) -> Result<String, String> {
    let files = ["opb", "pbp"].map(|extension| stem.with_extension(extension));
    let run = Command::new("veripb").args(files).output().expect("veripb is installed");
    let said = String::from_utf8([run.stdout, run.stderr].concat()).unwrap();
    // A warning would be a third line.
    match Vec::from_iter(said.lines())[..] {
        [_, verdict] if run.status.success() => Ok(verdict.replace("s VERIFIED ", "")),
        _ => Err(said),
    }
}

/// What VeriPB has to say of an outcome that is a verdict.
fn claim(model: &Model, outcome: &Outcome) -> Option<String> {
    Some(match (outcome, model.sense()) {
        (Outcome::Satisfiable(_), None) => "SATISFIABLE".into(),
        (Outcome::Unsatisfiable, None) => "UNSATISFIABLE".into(),
        (Outcome::Unsatisfiable, _) => "BOUNDS INF <= obj <= INF".into(),
        (Outcome::Optimal(best), Some(sense)) => {
            let value = i128::from(model.objective_value(best.values()).unwrap());
            format!(
                "BOUNDS {0} <= obj <= {0}",
                if sense == Sense::Minimize { value } else { -value }
            )
        }
        _ => return None,
    })
}

/// The proof must be valid even if a limit came first. Returns what it shows, if that is a verdict.
#[track_caller]
fn check(model: &Model, config: Config, stem: &Path, what: &str) -> Option<String> {
    let outcome = prove(model, config, stem)?;
    let verified = veripb(stem).unwrap_or_else(|complaint| panic!("{complaint}\n{what}"));
    claim(model, &outcome).inspect(|claim| assert_eq!(*claim, verified, "{what}"))
}

#[test]
#[ignore = "needs veripb"]
fn problems_with_every_kind_of_constraint_are_proved() {
    let (stem, mut kinds, mut proved) = (stem("general"), BTreeSet::new(), 0);
    for seed in seeds(900) {
        let Some(case) = general::drawn(&mut Dice::new(&seed.to_le_bytes())) else { continue };
        if let Some(claim) =
            check(&case.model, varied(seed), &stem, &format!("seed {seed}\n{}", case.text))
        {
            kinds.extend(case.kinds.into_iter().filter(|_| claim != "SATISFIABLE"));
            proved += 1;
        }
    }
    assert!(proved > seeds(900).count() * 3 / 4, "{proved}");
    assert_eq!(kinds.len(), KINDS, "{kinds:?}");
}

#[test]
#[ignore = "needs veripb"]
fn binary_problems_are_proved_under_any_algorithm() {
    let (stem, mut refuted) = (stem("binary"), 0);
    for seed in seeds(400) {
        let (model, mut config) = harness::binary_case(&mut Dice::new(&seed.to_le_bytes()));
        (config.node_limit, config.layout) = (Some(20_000), forecheck::Layout::Auto);
        let claim = check(&model, config, &stem, &format!("seed {seed}"));
        refuted += usize::from(claim.as_deref() == Some("UNSATISFIABLE"));
    }
    assert!(refuted > seeds(400).count() / 8, "{refuted}");
}

fn of_family(seed: u64) -> Model {
    let (mut model, family) =
        (Model::new(), families::ALL[(seed / 4) as usize % families::ALL.len()]);
    family(&mut Dice::new(&seed.to_le_bytes()), &mut model);
    model
}

#[test]
#[ignore = "needs veripb"]
fn problems_that_take_search_are_proved() {
    let (stem, mut refuted) = (stem("searched"), [0; families::ALL.len()]);
    for seed in seeds(200) {
        let config = config(&format!("stress={} seed={}", seed % 4 > 0, seed / 40 + seed));
        let claim = check(&of_family(seed), config, &stem, &format!("seed {seed}")).unwrap();
        refuted[(seed / 4) as usize % refuted.len()] += usize::from(claim != "SATISFIABLE");
    }
    assert!(!refuted.contains(&0), "{refuted:?}");
}

#[test]
#[ignore = "needs veripb"]
fn a_limit_leaves_a_proof_of_just_what_is_reported() {
    let (stem, mut open) = (stem("limited"), 0);
    for seed in (0..120).step_by(3) {
        let model = of_family(seed);
        let mut solver = solver(&model, &format!("node-limit={}", 1 << (seed % 8)));
        if seed % 5 == 0 {
            solver.control().stop();
        }
        let (outcome, stats) = (solver.prove(&stem).unwrap(), solver.stats());
        let (verified, verdict) = (veripb(&stem).unwrap(), claim(&model, &outcome));
        assert_eq!(solver.is_complete(), verdict.is_some());
        let cost = |value: i64| if model.sense() == Some(Sense::Minimize) { value } else { -value };
        let best = outcome.solution().and_then(|it| model.objective_value(it.values()));
        let most = best.map_or("INF".into(), |it| cost(it).to_string());
        match (verdict, model.sense(), stats.bound) {
            (Some(verdict), ..) => assert_eq!(verified, verdict),
            (_, None, _) => assert_eq!(verified, "NO CONCLUSION"),
            (_, _, None) => assert!(verified.ends_with(&format!("obj <= {most}")), "{verified}"),
            (_, _, Some(bound)) => {
                assert_eq!(verified, format!("BOUNDS {} <= obj <= {most}", cost(bound)));
                open += 1;
            }
        }
    }
    assert!(open > 5, "{open}");
}

#[test]
#[ignore = "needs veripb"]
fn assumptions_a_bound_and_derived_ranges_are_part_of_the_problem() {
    let (stem, mut model) = (stem("assumed"), Model::new());
    let (x, total) = (model.variables(3, 0..3), model.variable("total", ..));
    model.all_different(&x).unwrap();
    model.require(total.equals(x[0] * 100 + x[1] * 10 - x[2])).unwrap();
    model.maximize(total).unwrap();
    let mut general = solver(&model, "");
    let verified = |solver: &mut Solver| solver.prove(&stem).map(|_| veripb(&stem).unwrap());
    assert_eq!(verified(&mut general).unwrap(), "BOUNDS -210 <= obj <= -210");
    general.assume([(x[0], 1)]).unwrap();
    assert_eq!(verified(&mut general).unwrap(), "BOUNDS -120 <= obj <= -120");
    general.set_bound(Some(120));
    assert_eq!(verified(&mut general).unwrap(), "BOUNDS INF <= obj <= INF");

    let mut model = Model::new();
    let x = model.variables(3, 0..3);
    model.all_different(&x).unwrap();
    let mut binary = solver(&model, "");
    assert_eq!(verified(&mut binary).unwrap(), "SATISFIABLE");
    binary.assume(x.iter().map(|&x| forecheck::Assumption::AtMost(x, 1))).unwrap();
    assert_eq!(verified(&mut binary).unwrap(), "UNSATISFIABLE");
}

#[test]
#[ignore = "needs veripb"]
fn bounds_that_creep_or_have_one_end_take_a_short_proof() {
    let (stem, mut creeping) = (stem("creeping"), Model::new());
    let [x, y, z] = ["x", "y", "z"].map(|name| creeping.variable(name, 0..1_000_000_000));
    creeping.require((x + y).equals(z) & z.less_than(x)).unwrap();
    let mut open = Model::new();
    let [a, b] = ["a", "b"].map(|name| open.variable(name, 0..));
    open.require((a * 3 + b * 5).at_most(100)).unwrap();
    open.maximize(a * 2 + b * 7).unwrap();
    for (model, claim) in [(creeping, "UNSATISFIABLE"), (open, "BOUNDS -140 <= obj <= -140")] {
        assert_eq!(check(&model, config(""), &stem, claim).unwrap(), claim);
        assert!(file(&stem, "pbp").len() < 20 << 20);
    }
}

#[test]
#[ignore = "needs veripb"]
fn the_fewest_colours_of_a_graph_are_proved() {
    let stem = stem("colours");
    for seed in 0..40u64 {
        let bytes = seed.to_le_bytes();
        let (dice, count) = (&mut Dice::new(&bytes), seed as usize / 2);
        let edges = (0..count.saturating_sub(1) * count / 3)
            .map(|_| dice.pair(count).map(|it| it as u32).into());
        let graph = Graph::new(count as u32, edges).unwrap();
        let go_on = |_: forecheck::formats::ColoringStep<'_>| std::ops::ControlFlow::Continue(());
        let result = graph.prove_fewest_colors(&varied(seed), &stem, go_on).unwrap();
        let colours = result.best.unwrap().colors;
        assert_eq!(veripb(&stem), Ok(format!("BOUNDS {colours} <= obj <= {colours}")));
        assert!(result.complete);
    }
}

#[test]
#[ignore = "needs veripb"]
fn a_damaged_proof_is_refused() {
    let stem = stem("damaged");
    let mut knapsack = Model::new();
    let items = knapsack.variables(3, 0..100);
    knapsack.require((items[0] * 3 + items[1] * 5 + items[2] * 7).at_most(101)).unwrap();
    knapsack.maximize(items[0] * 4 + items[1] * 7 + items[2] * 10).unwrap();
    let keeping = |is_kept: fn(&str) -> bool| {
        move |text: &str| String::from_iter(text.split_inclusive('\n').filter(|line| is_kept(line)))
    };
    type Damage<'a> = &'a dyn Fn(&str) -> String;
    let damages: [(&Model, &str, Damage<'_>); 6] = [
        (&pigeons(5), "pbp", &keeping(|line| !line.starts_with("pol") && !line.starts_with("del"))),
        (&pigeons(5), "pbp", &|text| text[..text.len() / 2].into()),
        (&pigeons(5), "opb", &|text| text.replacen(">= 5 ;", ">= 4 ;", 1)),
        (&knapsack, "pbp", &|text| text.replace("BOUNDS -144 -144", "BOUNDS -145 -145")),
        (&knapsack, "pbp", &keeping(|line| !line.starts_with("soli"))),
        (&knapsack, "opb", &|text| text.replace(">= -101 ;", ">= -102 ;")),
    ];
    for (number, (model, extension, damage)) in damages.into_iter().enumerate() {
        check(model, config(""), &stem, "before the damage").unwrap();
        let whole = file(&stem, extension);
        assert_ne!(damage(&whole), whole, "damage {number}");
        std::fs::write(stem.with_extension(extension), damage(&whole)).unwrap();
        assert!(veripb(&stem).is_err(), "damage {number}");
    }
}

/// The closure lies while the solver tabulates it, so the engine's propagator for it removes values that
/// have support. The problem file gets the truth.
#[test]
#[ignore = "needs veripb"]
fn the_proof_of_an_unsound_propagator_is_refused() {
    let stem = stem("unsound");
    for (options, is_unsound) in
        [("", false), ("", true), ("look-ahead=fc", true), ("stress=true", true)]
    {
        let (mut model, lies) = (Model::new(), Arc::new(AtomicBool::new(is_unsound)));
        let chain = model.variables(5, 0..5);
        for pair in chain.windows(2) {
            let lies = lies.clone();
            let test = move |a, b| a < b && !(lies.load(Relaxed) && (a, b) == (2, 3));
            model.binary(pair[0], pair[1], test).unwrap();
        }
        let mut solver = solver(&model, options);
        lies.store(false, Relaxed);
        assert_eq!(solver.prove(&stem).unwrap() == Outcome::Unsatisfiable, is_unsound);
        assert_eq!(veripb(&stem).is_err(), is_unsound, "{options}");
    }
}
