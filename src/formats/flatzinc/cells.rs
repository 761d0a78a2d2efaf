//! The arrays of element constraints. One of constants is taken in once, however many use it.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::values::Array;
use crate::formats::limits::{Budget, ITEM_TERMS};
use crate::model::{Cells, Constants, Term};
use crate::{Expr, Model, Result};

/// The arrays of constants met so far, by their addresses. Each is kept, so that no other array
/// can come to have its address.
#[derive(Default)]
pub(super) struct ConstantArrays(FxHashMap<*const Array, (Rc<Array>, Constants)>);

impl ConstantArrays {
    /// The cells of an array, for which this also pays.
    pub fn cells(
        &mut self,
        array: &Rc<Array>,
        model: &mut Model,
        budget: &mut Budget,
    ) -> Result<Cells> {
        if let Some((_, known)) = self.0.get(&Rc::as_ptr(array)) {
            return Ok(Cells::Constants(known.clone()));
        }
        let constant =
            |term: &Term| if let Term::Const(value) = term { Some(*value) } else { None };
        let Some(values) = array.terms.iter().map(constant).collect::<Option<Vec<i64>>>() else {
            budget.spend(array.terms.len() * (1 + ITEM_TERMS))?;
            let terms = array.terms.iter().map(|&term| Expr::from_terms(vec![term]));
            return Ok(Cells::Terms(terms.collect()));
        };
        budget.spend(values.len())?;
        let constants = model.share(&values);
        self.0.insert(Rc::as_ptr(array), (array.clone(), constants.clone()));
        Ok(Cells::Constants(constants))
    }
}
