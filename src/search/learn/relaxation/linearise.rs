//! The linear statements that follow from each primitive.

use rustc_hash::FxHashSet;

use super::statement::{Statement, Terms, flag};
use super::subtours::Circuit;
use crate::model::set;
use crate::presolve::{Dedicated, Linear, Literal as Claim, Primitive, Relation};
use crate::search::learn::state::{Cell, Int, Literal};
use crate::{Op, Table, Var};

/// A model that mentions variables more often than this has no relaxation. In a smaller one, the
/// statements end at this many terms.
const MOST_TERMS: usize = 400_000;

/// A variable with more values is not taken apart into them.
const MOST_VALUES: u64 = 256;

/// A longer clause says too little about fractions.
const LONGEST_CLAUSE: usize = 256;

/// The primitives, kept until a search finds that it wants a relaxation.
pub struct Constraints {
    /// Each with its number.
    primitives: Vec<(Primitive, u32)>,
    ints: Vec<Int>,
    /// How often they mention a variable.
    pub size: usize,
    /// Whether each row must be its constraint as it stands, since a proof is going to add those up.
    pub is_verbatim: bool,
}

impl Constraints {
    /// A primitive that has no number was used up by a view.
    pub fn new(primitives: Vec<Primitive>, origins: &[Option<u32>], ints: &[Int]) -> Option<Self> {
        let (mut kept, mut size) = (Vec::new(), 0);
        for (primitive, origin) in primitives.into_iter().zip(origins) {
            let &Some(origin) = origin else { continue };
            size += match &primitive {
                Primitive::Clause(claims) => claims.len(),
                Primitive::Linear(linear) => linear.terms.len(),
                Primitive::Whole(_) => continue,
                other => other.vars().len(),
            };
            (size <= MOST_TERMS).then_some(())?;
            kept.push((primitive, origin));
        }
        (size > 0).then(|| Constraints {
            primitives: kept,
            ints: ints.to_vec(),
            size,
            is_verbatim: false,
        })
    }
}

pub struct Linearisation<'a> {
    pub statements: Vec<Statement>,
    pub circuits: Vec<Circuit>,
    /// The number of terms in the statements.
    pub size: usize,
    ints: &'a [Int],
    root: &'a [u64],
    origin: u32,
    /// The wide variables whose bounds have been tied to their values.
    tied: FxHashSet<Cell>,
}

impl<'a> Linearisation<'a> {
    /// The statements take for granted what `root` has.
    pub fn new(constraints: &'a Constraints, root: &'a [u64]) -> Linearisation<'a> {
        let mut all = Linearisation {
            statements: Vec::new(),
            circuits: Vec::new(),
            size: 0,
            ints: &constraints.ints,
            root,
            origin: 0,
            tied: FxHashSet::default(),
        };
        for (primitive, origin) in &constraints.primitives {
            if all.size < MOST_TERMS {
                all.origin = *origin;
                all.primitive(primitive);
            }
        }
        all
    }

    /// Like the methods that it calls, it gives `None` where it has nothing to state.
    fn primitive(&mut self, primitive: &Primitive) -> Option<()> {
        match primitive {
            Primitive::Clause(claims) if claims.len() <= LONGEST_CLAUSE => self.clause(claims),
            Primitive::Linear(linear) => self.linear(linear),
            Primitive::AllDifferent { vars, except } => self.all_different(vars, except),
            Primitive::Table(vars, table) if vars.len() == 2 => {
                self.function_table(vars, table, 0).or_else(|| self.function_table(vars, table, 1))
            }
            Primitive::Element { list, start, index, value } => {
                self.element(list, *start, *index, *value)
            }
            Primitive::Function { op, args, result } => self.function(*op, args, *result),
            &Primitive::Dedicated(Dedicated::Same(a, b)) => {
                self.clause(&[a, !b]);
                self.clause(&[!a, b])
            }
            Primitive::Dedicated(Dedicated::OneCycle { next, start }) => self.circuit(next, *start),
            _ => None,
        }
    }

    fn int(&self, var: Var) -> Int {
        self.ints[var.index()].clone()
    }

    fn bounds(&self, x: &Int) -> [i128; 2] {
        [x.min(self.root).into(), x.max(self.root).into()]
    }

    fn state(&mut self, terms: Terms, bound: i128, is_equation: bool) -> Option<()> {
        self.size += terms.len();
        self.statements.push(Statement { terms, bound, is_equation, origin: self.origin });
        Some(())
    }

    /// The sum is `bound` at most, unless one of some flags is 1. Each flag gets the least coefficient
    /// that lets the sum be anything (a "big M").
    fn state_unless(&mut self, mut terms: Terms, bound: i128, flags: &[Int]) -> Option<()> {
        let most = |(factor, x): &(i128, Int)| factor * self.bounds(x)[usize::from(*factor > 0)];
        let excess = terms.iter().map(most).sum::<i128>() - bound;
        (excess > 0 && flags.iter().all(|flag| flag.min(self.root) == 0)).then_some(())?;
        terms.extend(flags.iter().map(|flag| (-excess, flag.clone())));
        self.state(terms, bound, false)
    }

    /// Each value of a variable, with the flag that it has that value.
    fn values(&mut self, x: &Int) -> Option<Vec<(i64, Int)>> {
        (x.has_values() && x.size(self.root) <= MOST_VALUES).then_some(())?;
        let with_flag = |value| Some((value, flag(x.equal(value)?)));
        let values: Vec<_> =
            x.values(self.root).into_iter().map(with_flag).collect::<Option<_>>()?;
        if x.is_wide() && self.tied.insert(x.cell()) {
            self.state(values.iter().map(|it| (1, it.1.clone())).collect(), 1, true);
            let weighted = values.iter().map(|it| (it.0.into(), it.1.clone()));
            self.state(weighted.chain([(-1, x.clone())]).collect(), 0, true);
        }
        Some(values)
    }

    fn flag_of(&mut self, Claim { var, low, high, inside }: Claim) -> Option<Int> {
        let x = self.int(var);
        let [min, max] = self.bounds(&x);
        let within = if min > high.into() || max < low.into() {
            Literal::FALSE
        } else if min >= low.into() && max <= high.into() {
            Literal::TRUE
        } else if x.is_wide() {
            (low == high && (self.tied.contains(&x.cell()) || self.values(&x).is_some()))
                .then(|| x.equal(low))??
        } else {
            Literal::among(x.cell(), x.at_least(low).values & x.at_most(high).values)
        };
        Some(flag(if inside { within } else { !within }))
    }

    /// A claim that bounds a variable of several values on one side, as a term and its most.
    fn as_bound(&self, Claim { var, low, high, inside }: Claim) -> Option<(Terms, i128)> {
        let (x, low, high) = (self.int(var), i128::from(low), i128::from(high));
        let [min, max] = self.bounds(&x);
        let (sign, bound) = match (low <= min, high >= max, inside) {
            _ if max - min < 2 => return None,
            (true, false, true) => (1, high),
            (true, false, false) => (-1, -high - 1),
            (false, true, true) => (-1, -low),
            (false, true, false) => (1, low - 1),
            _ => return None,
        };
        Some((vec![(sign, x)], bound))
    }

    /// One literal may be a bound of a wide variable, which has no flag.
    fn clause(&mut self, claims: &[Claim]) -> Option<()> {
        let (mut flags, mut bound) = (Vec::new(), None);
        for &claim in claims {
            match self.as_bound(claim) {
                Some(it) if bound.is_none() && self.int(claim.var).is_wide() => bound = Some(it),
                _ => flags.push(self.flag_of(claim)?),
            }
        }
        let (terms, bound) = bound.unwrap_or((Vec::new(), -1));
        self.state_unless(terms, bound, &flags)
    }

    fn linear(&mut self, Linear { terms, relation, constant, when }: &Linear) -> Option<()> {
        (*relation != Relation::Different).then_some(())?;
        let (is_equation, constant) = (*relation == Relation::Equal, i128::from(*constant));
        let terms: Terms = terms.iter().map(|term| (term.0.into(), self.int(term.1))).collect();
        let unless = when.map_or(Some(Int::constant(0)), |when| self.flag_of(!when))?;
        if unless.max(self.root) == 0 {
            return self.state(terms, constant, is_equation);
        }
        let unless = [unless];
        if is_equation {
            let opposite = terms.iter().map(|term| (-term.0, term.1.clone()));
            self.state_unless(opposite.collect(), -constant, &unless);
        }
        self.state_unless(terms, constant, &unless)
    }

    /// Each value is taken once at most, and in a permutation exactly once.
    fn all_different(&mut self, vars: &[Var], except: &[i64]) -> Option<()> {
        (vars.len() as u64 <= MOST_VALUES).then_some(())?;
        let mut takers = Vec::new();
        for &var in vars {
            takers.extend(self.values(&self.int(var))?);
        }
        takers.retain(|it| !except.contains(&it.0));
        takers.sort_by_key(|it| it.0);
        let by_value = || takers.chunk_by(|a, b| a.0 == b.0);
        let is_permutation = except.is_empty() && by_value().count() == vars.len();
        for same in by_value() {
            self.state(same.iter().map(|it| (1, it.1.clone())).collect(), 1, is_permutation);
        }
        Some(())
    }

    /// A table in which one column decides the other.
    fn function_table(&mut self, vars: &[Var], table: &Table, from: usize) -> Option<()> {
        let is_short = table.tuples().len() as u64 <= MOST_VALUES;
        (is_short && table.lists_supports() && table.patterns().is_empty()).then_some(())?;
        let pairs = set(table.tuples().map(|tuple| (tuple[from], tuple[1 - from])));
        pairs.is_sorted_by(|a, b| a.0 < b.0).then_some(())?;
        let mut terms = vec![(-1, self.int(vars[1 - from]))];
        for (value, flag) in self.values(&self.int(vars[from]))? {
            let place = pairs.binary_search_by_key(&value, |pair| pair.0);
            terms.extend(place.map(|place| (pairs[place].1.into(), flag)));
        }
        self.state(terms, 0, true)
    }

    /// The value is within the bounds of the item that is chosen.
    fn element(&mut self, list: &[Var], start: i64, index: Var, value: Var) -> Option<()> {
        let (mut floor, mut ceiling) = (vec![(-1, self.int(value))], vec![(1, self.int(value))]);
        for (place, flag) in self.values(&self.int(index))? {
            let [min, max] = self.bounds(&self.int(*list.get(place.abs_diff(start) as usize)?));
            floor.push((min, flag.clone()));
            ceiling.push((-max, flag));
        }
        self.state(floor, 0, false);
        self.state(ceiling, 0, false)
    }

    fn function(&mut self, op: Op, args: &[Var], result: Var) -> Option<()> {
        let z = self.int(result);
        // The signs with which an argument and the result add up to nothing positive.
        let signs: &[[i128; 2]] = match (op, args) {
            (Op::Max, _) => &[[1, -1]],
            (Op::Min, _) => &[[-1, 1]],
            (Op::Abs, _) => &[[1, -1], [-1, -1]],
            (Op::Mul, &[x, y]) => return self.product(self.int(x), self.int(y), z),
            _ => return None,
        };
        for &arg in args {
            for &[of_arg, of_result] in signs {
                self.state(vec![(of_arg, self.int(arg)), (of_result, z.clone())], 0, false);
            }
        }
        Some(())
    }

    /// McCormick's envelope: at each corner (a, b) of the domains, (x − a)(y − b) has a known sign.
    fn product(&mut self, x: Int, y: Int, z: Int) -> Option<()> {
        let (xs, ys) = (self.bounds(&x), self.bounds(&y));
        for (i, j, sign) in [(0, 0, 1), (1, 1, 1), (0, 1, -1), (1, 0, -1)] {
            let terms = [(sign * ys[j], x.clone()), (sign * xs[i], y.clone()), (-sign, z.clone())];
            self.state(terms.into(), sign * xs[i] * ys[j], false);
        }
        Some(())
    }

    fn circuit(&mut self, next: &[Var], start: i64) -> Option<()> {
        (next.len() as u64 <= MOST_VALUES).then_some(())?;
        let mut arcs = Vec::new();
        for (from, &var) in next.iter().enumerate() {
            let values = self.values(&self.int(var))?.into_iter();
            arcs.extend(values.map(|(to, flag)| (from, to.abs_diff(start) as usize, flag)));
        }
        self.circuits.push(Circuit { nodes: next.len(), arcs, origin: self.origin });
        Some(())
    }
}
