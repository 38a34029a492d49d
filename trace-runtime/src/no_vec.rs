//! Stands for `vec` where `Vec` cannot be named. A machine then pushes its bytes one by one.

use core::any::Any;

#[inline(always)]
pub fn vec_length(_: &dyn Any) -> Option<usize> {
    None
}

#[inline(always)]
pub fn push_run(_: &mut dyn Any, _: &[u8], _: usize) {}
