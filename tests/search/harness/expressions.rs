//! Draws expressions.

use forecheck::{Error, Expr, Model, Op, Result, Var};

use super::dice::Dice;

pub const ARITHMETIC: [Op; 13] = {
    use Op::*;
    [Neg, Abs, Sqr, Add, Sub, Mul, Div, Mod, Pow, Dist, Min, Max, If]
};
pub const COMPARISONS: [Op; 8] =
    [Op::Lt, Op::Le, Op::Ge, Op::Gt, Op::Eq, Op::Ne, Op::In, Op::NotIn];
pub const LOGIC: [Op; 6] = [Op::Not, Op::And, Op::Or, Op::Xor, Op::Iff, Op::Imp];

/// Requires the condition that `seed` picks. One seed has one shape, whatever the variables.
pub fn require(model: &mut Model, vars: &[Var], seed: u64) -> Result<()> {
    let seed = seed.to_le_bytes();
    let dice = &mut Dice::new(&seed);
    let expr = match *vars {
        [x, y] if dice.chance(40) => familiar(dice, x, y),
        _ => condition(dice, vars, 3),
    };
    let mut larger = model.clone();
    match larger.require(&expr) {
        // The reference is right to refuse it, so the problem goes without.
        Err(Error::Overflow(_)) => Ok(()),
        Ok(()) if super::may_overflow(&larger) => Ok(()),
        Ok(()) => model.require(expr),
        other => other,
    }
}

/// The shapes that real models have, and that a compiler may treat specially.
fn familiar(dice: &mut Dice, x: Var, y: Var) -> Expr {
    let (op, c, d) = (dice.pick(&COMPARISONS[..6]), dice.around_zero(3), dice.around_zero(9));
    let compare = |left: Expr, right: Expr| Expr::apply(op, [left, right]).unwrap();
    match dice.below(6) {
        0 => compare(x.into(), y.into()),
        1 => compare(x + c, y.into()),
        2 => compare(Expr::apply(Op::Dist, [x, y]).unwrap(), d.abs().into()),
        3 => compare(x + y, d.into()),
        4 => (x + c).at_most(y) | (y + d).at_most(x),
        _ => x.differs_from(y) & (x - y).abs().differs_from(c),
    }
}

fn condition(dice: &mut Dice, vars: &[Var], depth: usize) -> Expr {
    match dice.below(10) {
        0 => term(dice, vars, depth),
        1..4 if depth > 1 => apply(dice, &LOGIC, |dice| condition(dice, vars, depth - 1)),
        _ => apply(dice, &COMPARISONS, |dice| term(dice, vars, depth.saturating_sub(1))),
    }
}

fn term(dice: &mut Dice, vars: &[Var], depth: usize) -> Expr {
    match dice.below(10) {
        0..5 if depth > 0 => apply(dice, &ARITHMETIC, |dice| term(dice, vars, depth - 1)),
        5 if depth > 0 => condition(dice, vars, depth - 1),
        _ if !vars.is_empty() && dice.chance(70) => dice.pick(vars).into(),
        _ if dice.chance(4) => dice.pick(&[i64::MIN, i64::MAX, 1 << 31, -1 << 32]).into(),
        _ => dice.around_zero(3).into(),
    }
}

/// One of `ops`, with a number of operands that it takes.
fn apply(dice: &mut Dice, ops: &[Op], mut operand: impl FnMut(&mut Dice) -> Expr) -> Expr {
    let op = dice.pick(ops);
    Expr::apply(op, (0..operand_count(dice, op)).map(|_| operand(dice))).unwrap()
}

pub fn operand_count(dice: &mut Dice, op: Op) -> usize {
    let counts = [dice.pick(&[1, 2, 2, 2, 2, 3, 4]), 2, 1, 3];
    counts.into_iter().find(|&count| Expr::apply(op, vec![0; count]).is_ok()).unwrap()
}
