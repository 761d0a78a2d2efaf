//! Whether a network is worth packing into [`Rows`], and how that is done.

use wide::bytemuck::cast_slice_mut;

use super::graph::{Network, Rule};
use super::rows::Rows;
use crate::bits::{Block, Lane, low_bits};
use crate::{Assumption, Error, Layout, Result};

impl Network {
    /// The bytes in a lane that holds the largest domain.
    pub(crate) fn lane_bytes(&self) -> usize {
        self.largest_domain.div_ceil(8).next_power_of_two()
    }

    /// The blocks in a row. A short row is padded to a length that has code of its own.
    pub(crate) fn row_blocks(&self) -> usize {
        match (self.len() * self.lane_bytes()).div_ceil(size_of::<Block>()) {
            0 | 1 => 2,
            7 => 8,
            blocks => blocks,
        }
    }

    /// The size of the packed form, or 0 once it has been made.
    pub(crate) fn bytes_still_to_pack(&self) -> usize {
        if self.rows.get().is_some() { 0 } else { self.packed_bytes() }
    }

    fn packed_bytes(&self) -> usize {
        let rows = self.len().saturating_mul(self.largest_domain);
        rows.saturating_mul(self.row_blocks()).saturating_mul(size_of::<Block>())
    }

    /// Whether to search in the packed layout.
    pub(crate) fn is_packed(&self, layout: Layout) -> Result<bool> {
        let bytes = self.packed_bytes();
        let refuse = |why: &str| Err(Error::Config(format!("the packed layout cannot hold {why}")));
        let holds = if self.largest_domain > 64 {
            refuse("a domain of more than 64 values")
        } else if self.asks {
            refuse("a lazy constraint")
        } else if bytes as u64 > self.spare_memory {
            Err(Error::Limit(
                "the packed layout needs more memory; --memory-limit raises it".into(),
            ))
        } else {
            Ok(true)
        };
        // A block costs about as much as a quarter of an arc, while the rows stay in the cache.
        let arcs_per_variable = self.arcs.len() / self.len().max(1);
        let pays = self.row_blocks() <= 16 + 4 * arcs_per_variable && bytes <= 8 << 20;
        match layout {
            Layout::Auto => Ok(holds.is_ok() && pays),
            Layout::Packed => holds,
            Layout::Sparse => Ok(false),
        }
    }

    /// The packed form, made at its first use. The network must fit that layout.
    pub(crate) fn rows(&self) -> &std::sync::Arc<Rows> {
        self.rows.get_or_init(|| {
            std::sync::Arc::new(match self.lane_bytes() {
                1 => self.pack::<u8>(),
                2 => self.pack::<u16>(),
                4 => self.pack::<u32>(),
                _ => self.pack::<u64>(),
            })
        })
    }

    /// The lane of the values of x that an assumption about it allows.
    pub(crate) fn allowed(&self, x: usize, assumption: Assumption) -> u64 {
        let domain = self.domain(x);
        match assumption {
            // By far the commonest kind.
            Assumption::Equal(_, value) => domain.position(value).map_or(0, |a| 1 << a),
            _ => {
                (0..).zip(domain.values()).map(|(a, v)| u64::from(assumption.allows(v)) << a).sum()
            }
        }
    }

    fn pack<L: Lane>(&self) -> Rows {
        let (blocks, stride) = (self.row_blocks(), self.largest_domain.max(1));
        let mut domains = vec![Block::MAX; blocks];
        let mut table = vec![Block::MAX; self.len() * stride * blocks];
        let width = blocks * L::PER_BLOCK;
        for (x, rows) in
            cast_slice_mut::<Block, L>(&mut table).chunks_exact_mut(stride * width).enumerate()
        {
            cast_slice_mut(&mut domains)[x] = L::truncate(low_bits(self.size(x)));
            let rows = &mut rows[..self.size(x) * width];
            fill_column(rows, width, x, |a| 1 << a);
            for arc in self.arcs(x) {
                let y = arc.to as usize;
                match *self.rule(arc) {
                    _ if self.size(y) == 0 => {}
                    Rule::Matrix(start) => {
                        fill_column(rows, width, y, |a| self.matrices[start + a])
                    }
                    _ if self.domain(x) == self.domain(y) => {
                        fill_column(rows, width, y, |a| !(1 << a))
                    }
                    _ => fill_column(rows, width, y, |a| {
                        self.same_value(x, a, y).map_or(!0, |b| !(1 << b))
                    }),
                }
            }
        }
        Rows { blocks, stride, domains, table }
    }
}

/// Sets lane `y` of each row `a` to `bits(a)`.
fn fill_column<L: Lane>(rows: &mut [L], width: usize, y: usize, bits: impl Fn(usize) -> u64) {
    for (a, lane) in rows.iter_mut().skip(y).step_by(width).enumerate() {
        *lane = L::truncate(bits(a));
    }
}

/// Evaluates `$body` with `$lane` as the type of a network's lanes, and `$blocks` of its rows.
///
/// `$body` is compiled for each lane, and if the constant `$unroll` is true, again for each of the
/// named lengths of row, which is then an array. `short_rows` is most lengths up to eight blocks, and
/// `rows_of_the_classes` those of the eleven classes. Debug builds take one length only, which tests
/// the same source and compiles in a fraction of the time.
macro_rules! with_packing {
    ($network:expr, |$lane:ident, $blocks:ident| $body:expr) => {
        with_packing!($network, false, [] [] [], |$lane, $blocks| $body)
    };
    ($network:expr, $unroll:expr, rows_of_the_classes, $($rest:tt)*) => {
        with_packing!($network, $unroll, [2 3 4 5 6] [3 4 5] [], $($rest)*)
    };
    ($network:expr, $unroll:expr, short_rows, $($rest:tt)*) => {
        with_packing!($network, $unroll, [2 3 4 5 6 8] [2 3 4 5 6 8] [4 5 6 8], $($rest)*)
    };
    ($network:expr, $unroll:expr, $of_u8:tt $of_u16:tt $of_u32:tt, |$lane:ident, $blocks:ident| $body:expr) => {
        match $network.lane_bytes() {
            1 => with_packing!($network, $unroll, $lane = u8, $blocks in $of_u8, $body),
            2 => with_packing!($network, $unroll, $lane = u16, $blocks in $of_u16, $body),
            4 => with_packing!($network, $unroll, $lane = u32, $blocks in $of_u32, $body),
            _ => with_packing!($network, $unroll, $lane = u64, $blocks in [], $body),
        }
    };
    ($network:expr, $unroll:expr, $lane:ident = $type:ty, $blocks:ident in [$($length:literal)*], $body:expr) => {{
        type $lane = $type;
        $(if const { $unroll && (!cfg!(debug_assertions) || $length == 4) } && $network.row_blocks() == $length {
            type $blocks = [$crate::bits::Block; $length];
            $body
        } else)* {
            type $blocks = Box<[$crate::bits::Block]>;
            $body
        }
    }};
}

pub(crate) use with_packing;
