//! What rewriting makes.

use std::ops::Not;

use crate::model::{Constraint, Scope};
use crate::{Assumption, Domain, Op, Sense, Table, Var};

/// A model in primitives. Its first variables are the model's own.
pub(crate) struct Program {
    /// Each is ascending, and none is empty.
    pub(crate) domains: Vec<Domain>,
    pub(crate) roles: Vec<Role>,
    pub(crate) primitives: Vec<Primitive>,
    pub(crate) objective: Option<(Sense, Var)>,
    /// Rewriting has shown that there is no solution. The rest then means nothing.
    pub(crate) contradictory: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Role {
    /// Solutions differ in these.
    Shown,
    /// It only has to have some value.
    Hidden,
    /// A function of other variables.
    Defined,
    /// 1 or 0, as a literal on this other variable is true or false.
    Flag(Var),
}

#[derive(Clone)]
pub(crate) enum Primitive {
    /// One of two literals or more is true.
    Clause(Vec<Literal>),
    Linear(Linear),
    /// Two variables or more, none twice. Only a table of supports has wildcards.
    Table(Vec<Var>, Table),
    /// No variable is there twice. Any number may take a value of `except`, which is sorted.
    AllDifferent {
        vars: Vec<Var>,
        except: Vec<i64>,
    },
    /// `list[index - start] = value`. The index has no value outside the list.
    Element {
        list: Vec<Var>,
        start: i64,
        index: Var,
        value: Var,
    },
    /// `op` has a value for `args`, and that is `result`. It is `Abs` or `Sqr` of one, `Mul`, `Div`,
    /// `Mod` or `Pow` of two, or `Min` or `Max` of any number.
    Function {
        op: Op,
        args: Vec<Var>,
        result: Var,
    },
    /// A closure, an expression on two variables that is small enough for a matrix, or an expression
    /// whose numbers are too large to take it apart.
    Whole(Constraint),
    /// Only in a program that was made by [`Program::for_search`].
    Dedicated(Dedicated),
}

impl Primitive {
    /// Its variables, some perhaps more than once.
    pub(crate) fn vars(&self) -> Scope {
        match self {
            Primitive::Clause(literals) => literals.iter().map(|literal| literal.var).collect(),
            Primitive::Linear(Linear { terms, when, .. }) => {
                terms.iter().map(|term| term.1).chain(when.map(|when| when.var)).collect()
            }
            Primitive::Table(vars, _) | Primitive::AllDifferent { vars, .. } => vars[..].into(),
            Primitive::Element { list, index, value, .. } => {
                list.iter().chain([index, value]).copied().collect()
            }
            Primitive::Function { args, result, .. } => {
                args.iter().chain([result]).copied().collect()
            }
            Primitive::Whole(constraint) => constraint.scope(),
            Primitive::Dedicated(dedicated) => dedicated.vars(),
        }
    }
}

/// A constraint that the engine does better with than with its parts.
#[derive(Clone)]
pub(crate) enum Dedicated {
    /// Two literals on different variables are both true or both false.
    Same(Literal, Literal),
    /// A task is its origin, length and height. No height is negative, and no sum can overflow.
    Cumulative {
        tasks: Vec<[Var; 3]>,
        limit: Var,
    },
    /// No two tasks run at once. Other primitives imply it, and no sum can overflow.
    Disjunctive(Vec<Activity>),
    /// A box is its origin and length along each axis. With `zero_ignored`, no length is negative.
    Apart {
        boxes: Vec<Vec<[Var; 2]>>,
        zero_ignored: bool,
    },
    DistinctSum(DistinctSum),
    /// The successors, which are all different nodes, make at most one cycle of several nodes.
    OneCycle {
        next: Vec<Var>,
        start: i64,
    },
}

impl Dedicated {
    fn vars(&self) -> Scope {
        match self {
            Dedicated::Same(a, b) => [a.var, b.var][..].into(),
            Dedicated::Cumulative { tasks, limit } => {
                [tasks.as_flattened(), &[*limit]].concat().into()
            }
            Dedicated::OneCycle { next, .. } => next[..].into(),
            Dedicated::Disjunctive(tasks) => tasks.iter().flat_map(Activity::vars).collect(),
            Dedicated::Apart { boxes, .. } => boxes.iter().flatten().flatten().copied().collect(),
            Dedicated::DistinctSum(sum) => sum.terms().map(|term| term.1).collect(),
        }
    }
}

/// A task that runs if its length is positive, and `when` is true or absent.
#[derive(Clone, Copy)]
pub(crate) struct Activity {
    pub(crate) start: Var,
    pub(crate) length: Var,
    pub(crate) when: Option<Literal>,
    /// The least length that `when` allows.
    pub(crate) shortest: i64,
}

impl Activity {
    pub(crate) fn vars(&self) -> impl Iterator<Item = Var> + use<> {
        [self.start, self.length].into_iter().chain(self.when.map(|when| when.var))
    }
}

/// The terms add up to `bound` at most. Other primitives imply it.
#[derive(Clone)]
pub(crate) struct DistinctSum {
    /// Terms whose variables all differ and whose coefficients have one sign, with all their values.
    pub(crate) groups: Vec<(Vec<(i64, Var)>, Domain)>,
    pub(crate) others: Vec<(i64, Var)>,
    pub(crate) bound: i64,
}

impl DistinctSum {
    pub(crate) fn terms(&self) -> impl Iterator<Item = (i64, Var)> {
        self.groups.iter().flat_map(|group| &group.0).chain(&self.others).copied()
    }
}

/// If `when` is true or absent, the sum of the terms stands in `relation` to `constant`.
///
/// No variable is in two terms. The absolute values of all the parts add up to less than 2⁶².
#[derive(Clone)]
pub(crate) struct Linear {
    pub(crate) terms: Vec<(i64, Var)>,
    pub(crate) relation: Relation,
    pub(crate) constant: i64,
    pub(crate) when: Option<Literal>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Relation {
    AtMost,
    Equal,
    Different,
}

/// Says that a variable is in `low..=high`, or if not `inside`, that it is not.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Literal {
    pub(crate) var: Var,
    pub(crate) low: i64,
    pub(crate) high: i64,
    pub(crate) inside: bool,
}

impl Literal {
    pub(crate) fn within(var: Var, low: i64, high: i64) -> Literal {
        Literal { var, low, high, inside: true }
    }

    pub(crate) fn equal(var: Var, value: i64) -> Literal {
        Literal::within(var, value, value)
    }

    pub(crate) fn at_most(var: Var, value: i64) -> Literal {
        Literal::within(var, i64::MIN, value)
    }

    pub(crate) fn at_least(var: Var, value: i64) -> Literal {
        Literal::within(var, value, i64::MAX)
    }

    pub(crate) fn holds(self, value: i64) -> bool {
        (self.low..=self.high).contains(&value) == self.inside
    }

    /// The values that make it true.
    pub(crate) fn values(self) -> Domain {
        let below = self.low.checked_sub(1).map(|last| i64::MIN..=last);
        let above = self.high.checked_add(1).map(|first| first..=i64::MAX);
        match self.inside {
            true => (self.low..=self.high).into(),
            false => Domain::from_ranges(below.into_iter().chain(above)),
        }
    }
}

impl Not for Literal {
    type Output = Literal;

    fn not(self) -> Literal {
        Literal { inside: !self.inside, ..self }
    }
}

impl From<Assumption> for Literal {
    fn from(assumption: Assumption) -> Literal {
        match assumption {
            Assumption::Equal(var, value) => Literal::equal(var, value),
            Assumption::Different(var, value) => !Literal::equal(var, value),
            Assumption::AtMost(var, value) => Literal::at_most(var, value),
            Assumption::AtLeast(var, value) => Literal::at_least(var, value),
        }
    }
}
