//! Draws constraints on tasks that are long enough to get in each other's way.

use forecheck::Op;

use super::parts::Parts;
use super::rule::Rule;
use super::rules::Kind;
use super::term::Term;

pub const SHOP: [Kind; 8] = [
    machine,
    machine,
    resource,
    resource,
    rectangles,
    machine_in_pairs,
    named_orders,
    named_orders,
];

/// The variables that are starts, and the others, which are 0 or 1.
struct Shop {
    starts: Vec<Term>,
    switches: Vec<Term>,
}

impl Shop {
    fn new(p: &mut Parts) -> Shop {
        p.last = p.scope.iter().copied().max().unwrap_or(0);
        let (switches, starts): (Vec<usize>, _) = p.scope.iter().partition(|&&x| p.is_boolean(x));
        let terms = |vars: Vec<usize>| vars.into_iter().map(Term::Var).collect();
        Shop { starts: terms(starts), switches: terms(switches) }
    }

    fn switch(&self, p: &mut Parts) -> Term {
        self.switches
            .get(p.dice.below(self.switches.len().max(1)))
            .cloned()
            .unwrap_or(Term::Const(1))
    }

    /// A length or a height. Some vary, and some may be zero.
    fn size(&self, p: &mut Parts) -> Term {
        let size = Term::Const(p.dice.between(1, 3) as i64);
        match p.dice.below(8) {
            0 => Term::apply(Op::Mul, [self.switch(p), size]),
            1 => Term::apply(Op::Add, [self.switch(p), size]),
            _ => size,
        }
    }

    fn tasks(&self, p: &mut Parts) -> Vec<[Term; 2]> {
        self.starts.iter().map(|start| [start.clone(), self.size(p)]).collect()
    }
}

fn precedes(first: &[Term; 2], second: &[Term; 2]) -> Term {
    Term::apply(Op::Le, [Term::apply(Op::Add, first.clone()), second[0].clone()])
}

fn machine(p: &mut Parts) -> Rule {
    let boxes = Shop::new(p).tasks(p).into_iter().map(|task| vec![task]).collect();
    Rule::NoOverlap { boxes, zero_ignored: p.dice.chance(50) }
}

fn resource(p: &mut Parts) -> Rule {
    let shop = Shop::new(p);
    let tasks = shop.tasks(p).into_iter().map(|[start, length]| [start, length, shop.size(p)]);
    let (tasks, least) = (tasks.collect(), Term::Const(p.dice.between(2, 4) as i64));
    let limit =
        if p.dice.chance(30) { Term::apply(Op::Add, [shop.switch(p), least]) } else { least };
    Rule::Cumulative { tasks, limit }
}

fn rectangles(p: &mut Parts) -> Rule {
    let shop = Shop::new(p);
    let boxes = shop.tasks(p).into_iter().map(|side| vec![side, [shop.switch(p), shop.size(p)]]);
    Rule::NoOverlap { boxes: boxes.collect(), zero_ignored: p.dice.chance(50) }
}

/// Now and then a pair is left out, or has a gap of its own.
fn machine_in_pairs(p: &mut Parts) -> Rule {
    let shop = Shop::new(p);
    let (tasks, mut pairs) = (shop.tasks(p), vec![Term::Const(1)]);
    for (i, a) in tasks.iter().enumerate() {
        for b in &tasks[..i] {
            let gap = if p.dice.chance(15) { p.length() } else { a[1].clone() };
            let orders = [precedes(&[a[0].clone(), gap], b), precedes(b, a)];
            pairs.extend(p.dice.chance(90).then(|| Term::apply(Op::Or, orders)));
        }
    }
    Rule::Intension(Term::Apply(Op::And, pairs))
}

/// One pair with variables for its orders, as FlatZinc has it, and perhaps once more without.
fn named_orders(p: &mut Parts) -> Rule {
    let shop = Shop::new(p);
    let [x, y] = [0, 1].map(|i| {
        let length = if p.dice.chance(20) { p.length() } else { shop.size(p) };
        [shop.starts.get(i).cloned().unwrap_or(Term::Const(0)), length]
    });
    let (a, b, op) = (shop.switch(p), shop.switch(p), p.dice.pick(&[Op::Iff, Op::Iff, Op::Imp]));
    let b = if p.dice.chance(25) { Term::apply(Op::Not, [b]) } else { b };
    let mut parts = vec![
        Term::apply(op, [a.clone(), precedes(&x, &y)]),
        Term::apply(op, [b.clone(), precedes(&y, &x)]),
        Term::apply(Op::Or, [a, b]),
    ];
    parts.extend(
        p.dice.chance(50).then(|| Term::apply(Op::Or, [precedes(&x, &y), precedes(&y, &x)])),
    );
    p.dice.shuffle(&mut parts);
    Rule::Intension(Term::Apply(Op::And, parts))
}
