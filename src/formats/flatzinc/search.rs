//! The solve item: the objective and the search annotations.

use super::reader::Reader;
use super::terms::expr;
use super::values::Value;
use crate::config::{Phase, ValueChoice, VarChoice};
use crate::model::Term;
use crate::{Error, Result};

impl<'a> Reader<'a> {
    pub(super) fn solve(&mut self) -> Result<()> {
        self.lexer.eat("solve");
        while self.lexer.eat("::") {
            self.search()?;
        }
        if self.lexer.eat_word("satisfy") {
            return Ok(());
        }
        let minimize = self.lexer.eat_word("minimize");
        if !minimize && !self.lexer.eat_word("maximize") {
            return Err(self.lexer.expected("`satisfy`, `minimize` or `maximize`"));
        }
        let objective = self.scope.basic(&mut self.lexer)?;
        self.optimize(&objective, minimize)
    }

    pub(super) fn optimize(&mut self, objective: &Value, minimize: bool) -> Result<()> {
        match *objective {
            Value::Term(term) if minimize => self.model.minimize(expr(term)),
            Value::Term(term) => self.model.maximize(expr(term)),
            _ => Err(Error::Invalid("the objective must be a variable or a number".into())),
        }
    }

    /// One annotation. Sequences within sequences are one sequence, so a count of them is enough.
    fn search(&mut self) -> Result<()> {
        let mut open = 0;
        loop {
            match self.lexer.identifier()? {
                "seq_search" => {
                    self.lexer.expect("(")?;
                    self.lexer.expect("[")?;
                    if !self.lexer.eat("]") {
                        open += 1;
                        self.nesting.afford(open)?;
                        continue;
                    }
                    self.lexer.expect(")")?;
                }
                "int_search" | "bool_search" => self.phase()?,
                other => {
                    self.ignored.push(other);
                    self.lexer.skip_arguments(&self.nesting)?;
                }
            }
            while open > 0 && !self.lexer.goes_on("]")? {
                self.lexer.expect(")")?;
                open -= 1;
            }
            if open == 0 {
                return Ok(());
            }
        }
    }

    fn phase(&mut self) -> Result<()> {
        self.lexer.expect("(")?;
        let array = self.scope.value(&mut self.lexer, &self.terms)?;
        let choices = [self.choice()?, self.choice()?];
        let exploration = (self.lexer.peek() == Some(b',')).then(|| self.choice()).transpose()?;
        self.add_phase(&array, choices, exploration)?;
        self.lexer.expect(")")
    }

    /// The name of the next argument.
    fn choice(&mut self) -> Result<&'a str> {
        self.lexer.expect(",")?;
        let name = self.lexer.identifier()?;
        self.lexer.skip_arguments(&self.nesting).map(|()| name)
    }

    /// Follows `int_search` or `bool_search`, given the names of its choices.
    pub(super) fn add_phase(
        &mut self,
        array: &Value,
        [variable, value]: [&'a str; 2],
        exploration: Option<&'a str>,
    ) -> Result<()> {
        let Value::Terms(array) = array else {
            return Err(Error::Invalid("a search annotation needs an array of variables".into()));
        };
        self.terms.spend(array.terms.len())?;
        let as_var = |term: &Term| if let Term::Var(var) = term { Some(*var) } else { None };
        let vars = array.terms.iter().filter_map(as_var).collect();
        let (var_choice, value_choice) = (var_choice(variable), value_choice(value));
        self.ignored.extend(var_choice.is_none().then_some(variable));
        self.ignored.extend(value_choice.is_none().then_some(value));
        self.ignored.extend(exploration.filter(|&name| name != "complete"));
        self.strategy.phases.push(Phase {
            vars,
            var_choice: var_choice.unwrap_or(VarChoice::DomWDeg),
            value_choice: value_choice.unwrap_or(ValueChoice::Min),
        });
        Ok(())
    }
}

fn var_choice(name: &str) -> Option<VarChoice> {
    Some(match name {
        "input_order" => VarChoice::InputOrder,
        "first_fail" => VarChoice::FirstFail,
        "anti_first_fail" => VarChoice::AntiFirstFail,
        "smallest" => VarChoice::Smallest,
        "largest" => VarChoice::Largest,
        "occurrence" => VarChoice::Occurrence,
        "most_constrained" => VarChoice::MostConstrained,
        "max_regret" => VarChoice::MaxRegret,
        "dom_w_deg" => VarChoice::DomWDeg,
        _ => return None,
    })
}

fn value_choice(name: &str) -> Option<ValueChoice> {
    Some(match name {
        "indomain" | "indomain_min" => ValueChoice::Min,
        "indomain_max" => ValueChoice::Max,
        "indomain_middle" => ValueChoice::Middle,
        "indomain_median" => ValueChoice::Median,
        "indomain_random" => ValueChoice::Random,
        "indomain_split" => ValueChoice::Split,
        "indomain_reverse_split" => ValueChoice::ReverseSplit,
        "indomain_interval" => ValueChoice::Interval,
        "outdomain_min" => ValueChoice::OutMin,
        "outdomain_max" => ValueChoice::OutMax,
        _ => return None,
    })
}
