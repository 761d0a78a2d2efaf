//! A child of a global constraint, such as its `<list>`, and the attributes that it may have.

use crate::formats::expression::List;
use crate::formats::xml::Element;
use crate::model::Constants;

/// The attributes that a constraint or its children may have.
pub(super) const ATTRIBUTES: [&str; 11] = [
    "case",
    "closed",
    "cost",
    "covered",
    "rank",
    "reifiedBy",
    "startColIndex",
    "startIndex",
    "startRowIndex",
    "type",
    "zeroIgnored",
];

/// A start tag, and its value for each of [`ATTRIBUTES`].
#[derive(Clone, Copy)]
pub(super) struct Tag<'a> {
    pub element: Element<'a>,
    pub attributes: [Option<&'a str>; ATTRIBUTES.len()],
}

/// A child. A condition is two items: its operator and its operand.
pub(super) struct Part<'a> {
    pub name: &'a str,
    pub tag: Tag<'a>,
    pub items: List,
    /// In the place of the items, the integers of an `<element>`, which a whole group shares.
    pub constants: Option<Constants>,
    /// The length of each tuple, if the items were written as tuples. A matrix such as `x[][0]`
    /// has none, since it may be one row or one column.
    pub width: Option<usize>,
}
