//! Random problems that are small, but take search, learning or counting to settle.

use forecheck::{Condition, Expr, Model, Table, Var};

use crate::harness::Dice;

type Family = fn(&mut Dice, &mut Model);

pub const ALL: [Family; 10] =
    [colouring, pairs, long_domains, shop, knapsack, magic, tables, tour, project, creeping];

fn number(dice: &mut Dice, low: usize, high: usize) -> i64 {
    dice.between(low, high) as i64
}

/// With a few vertices to peel, and sometimes one whose colours are not interchangeable.
fn colouring(dice: &mut Dice, model: &mut Model) {
    let (colours, count) = (number(dice, 2, 5), dice.between(12, 30));
    let vertices = model.variables(count, 0..colours);
    for _ in 0..count * (colours * (colours + 1)) as usize / 5 {
        let [a, b] = dice.pair(count - 3);
        model.require(vertices[a].differs_from(vertices[b])).unwrap();
    }
    if dice.chance(25) {
        let odd = model.variable("odd", 1..colours + 9);
        model.all_different([odd, vertices[0]]).unwrap();
    }
}

fn random_table(dice: &mut Dice, arity: usize, values: i64, percent: usize) -> Table {
    let tuple =
        |code: i64| Vec::from_iter((0..arity as u32).map(|it| code / values.pow(it) % values));
    Table::supports(
        arity,
        (0..values.pow(arity as u32)).filter(|_| dice.chance(percent)).map(tuple),
    )
    .unwrap()
}

fn pairs(dice: &mut Dice, model: &mut Model) {
    let (values, percent) = (number(dice, 4, 8), dice.pick(&[25, 55, 70]));
    let vars = model.variables(14, 0..values);
    for _ in 0..percent * percent / 60 + 6 {
        let scope = dice.pair(vars.len()).map(|it| vars[it]);
        model.table(&scope, &random_table(dice, 2, values, percent)).unwrap();
    }
}

/// Frequencies that must be far apart, with more values than a word has bits.
fn long_domains(dice: &mut Dice, model: &mut Model) {
    let vars = model.variables(dice.between(4, 5), 0..number(dice, 66, 90));
    for (i, &x) in vars.iter().enumerate() {
        for &y in &vars[..i] {
            model.require((x - y).abs().at_least(number(dice, 20, 36))).unwrap();
        }
    }
}

fn shop(dice: &mut Dice, model: &mut Model) {
    let (scale, mut machines) = (dice.pick(&[1, 3, 100]), vec![Vec::new(); 3]);
    let end = model.variable("end", 0..60 * scale);
    for _ in 0..dice.between(3, 5) {
        let (mut route, mut ready) = ([0, 1, 2], Expr::from(0));
        dice.shuffle(&mut route);
        for machine in route {
            let (start, length) = (model.variable("", 0..60 * scale), number(dice, 1, 7) * scale);
            model.require(start.at_least(ready)).unwrap();
            machines[machine].push([(start, length)]);
            ready = start + length;
        }
        model.require(end.at_least(ready)).unwrap();
    }
    machines.into_iter().for_each(|tasks| model.no_overlap(tasks, true).unwrap());
    model.minimize(end).unwrap();
}

fn weighted(dice: &mut Dice, vars: &[Var], most: usize) -> Expr {
    vars.iter().map(|&var| var * number(dice, 1, most)).sum()
}

fn knapsack(dice: &mut Dice, model: &mut Model) {
    let values =
        dice.pick(&[vec![0, 1], vec![0, 1], vec![0, 1, 2], vec![0, 2, 7], vec![0, 100, 200]]);
    let room = 90 * values[values.len() - 1];
    let items = model.variables(dice.between(8, 16), values);
    for _ in 0..dice.between(1, 3) {
        model.require(weighted(dice, &items, 40).at_most(room)).unwrap();
        let [a, b] = dice.pair(items.len());
        model.require(items[a].equals(0) | items[b].equals(0)).unwrap();
    }
    model.maximize(weighted(dice, &items, 60)).unwrap();
}

/// Different values under sums, which makes Hall sets.
fn magic(dice: &mut Dice, model: &mut Model) {
    let cells = model.variables(7, 1..number(dice, 8, 9));
    model.all_different(&cells).unwrap();
    for line in cells.windows(3).step_by(2) {
        model.sum(line, Condition::equals(number(dice, 8, 16))).unwrap();
    }
    model.minimize(weighted(dice, &cells, 9)).unwrap();
}

fn tables(dice: &mut Dice, model: &mut Model) {
    let vars = model.variables(12, 0..4);
    for _ in 0..dice.between(18, 30) {
        let scope = [0, 4, 8].map(|first| vars[first + dice.below(4)]);
        model.table(&scope, &random_table(dice, 3, 4, 50)).unwrap();
    }
}

fn tour(dice: &mut Dice, model: &mut Model) {
    let count = dice.between(4, 7);
    let (next, legs) = (model.variables(count, 0..count as i64), model.variables(count, 0..100));
    model.circuit(&next, 0, Some((count as i64).into())).unwrap();
    for (&to, &leg) in next.iter().zip(&legs) {
        let distances = Vec::from_iter((0..count).map(|_| number(dice, 1, 99)));
        model.element(distances, 0, to, Condition::equals(leg)).unwrap();
    }
    model.minimize(legs.iter().sum::<Expr>()).unwrap();
}

fn project(dice: &mut Dice, model: &mut Model) {
    let starts = model.variables(dice.between(4, 7), 0..20);
    let task = |&start: &Var| (start, number(dice, 1, 5), number(dice, 1, 3));
    let tasks = Vec::from_iter(starts.iter().map(task));
    model.cumulative(tasks.clone(), 4).unwrap();
    let end = Expr::apply(forecheck::Op::Max, tasks.iter().map(|task| task.0 + task.1));
    model.minimize(end.unwrap()).unwrap();
}

/// Bounds that chase each other, in cycles that some conditions close.
fn creeping(dice: &mut Dice, model: &mut Model) {
    let (times, switches) =
        (model.variables(4, 0..dice.pick(&[300, 2000])), model.variables(6, 0..2));
    for &switch in &switches {
        let [a, b] = dice.pair(times.len()).map(|it| times[it]);
        let third = switches[dice.below(switches.len())] * dice.pick(&[0, 0, 1]);
        model.require(switch.implies((a + third).less_than(b))).unwrap();
    }
    model.maximize(weighted(dice, &switches, 3)).unwrap();
}
