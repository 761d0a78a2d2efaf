//! Bits in words, and words in vectors.
//!
//! A kernel is written once over [`Simd`]. Everything between [`Simd::enter`] and a vector
//! operation is `#[inline(always)]`: only so is it compiled with the back end's instructions.

#[cfg(target_arch = "x86_64")]
#[allow(unsafe_code)]
mod avx2;
mod batches;
mod lanes;
mod portable;
mod simd;
mod words;

#[cfg(target_arch = "x86_64")]
pub(crate) use avx2::Avx2;
pub(crate) use lanes::{Blocks, LaneSet, Lanes};
pub(crate) use portable::Portable;
pub(crate) use simd::{Block, Lane, Simd};
pub(crate) use words::*;

#[cfg(target_endian = "big")]
compile_error!("the kernels assume that a word's first lane is its least significant");

/// Evaluates `$body` with `$simd` bound to the back end that a [`crate::Simd`] option asks for.
macro_rules! with_simd {
    ($option:expr, |$simd:ident| $body:expr) => {
        match $option {
            #[cfg(target_arch = "x86_64")]
            $crate::Simd::Auto if let Some($simd) = $crate::bits::Avx2::detect() => $body,
            _ => {
                let $simd = $crate::bits::Portable;
                $body
            }
        }
    };
}

pub(crate) use with_simd;
