//! Makes an input as small as it can be while it still shows the same.

use super::mutate::each_part_of;
use crate::replay::search::{Case, Form, ScalarKind, Search, Sketch};

/// How many smaller inputs are tried for one.
const MAX_TRIALS: usize = 400;

/// How many values it has, and then how far those are from the plainest.
pub type Size = (usize, u128);

pub fn size(search: &Search, case: &mut Case) -> Size {
    let mut size: Size = (0, 0);
    each_part_of(search, case, &mut |form, part| {
        size = (size.0 + 1, size.1.saturating_add(rank(&search.forms[form], part)));
        false
    });
    size
}

/// 1 is plainer than 0, which is often a case of its own.
fn rank(form: &Form, part: &Sketch) -> u128 {
    match (form, part) {
        (Form::Scalar(ScalarKind::Number, _), &Sketch::Scalar(value)) => match value {
            0 | 1 => 1 - value as u128,
            _ => value.unsigned_abs().saturating_add(u128::from(value < 0) * 2),
        },
        (Form::Scalar(ScalarKind::Float, _), &Sketch::Scalar(bits)) => {
            let value = f64::from_bits(bits as u64);
            2 * value.to_string().len() as u128 + u128::from(value.abs() != 1.0)
        }
        (Form::Scalar(_, pool), &Sketch::Scalar(value)) => {
            let unprintable = if (33..127).contains(&value) { 0 } else { 256 };
            pool.iter()
                .position(|it| *it == value)
                .map_or(1000 + unprintable + (value - 97).unsigned_abs(), |at| at as u128)
        }
        (_, Sketch::Choice(chosen, _)) => *chosen as u128,
        _ => 0,
    }
}

fn plainest(search: &Search, form: usize) -> Sketch {
    match &search.forms[form] {
        Form::Scalar(ScalarKind::Number, _) => Sketch::Scalar(1),
        Form::Scalar(_, pool) => Sketch::Scalar(pool.first().copied().unwrap_or(0)),
        Form::List(_) => Sketch::List(Vec::new()),
        Form::Choice(alternatives) => {
            Sketch::Choice(0, alternatives[0].iter().map(|&it| plainest(search, it)).collect())
        }
    }
}

/// What could stand in the place of `part`, the boldest first.
fn smaller(search: &Search, form: usize, part: &Sketch) -> Vec<Sketch> {
    match (&search.forms[form], part) {
        (Form::Scalar(ScalarKind::Number, _), &Sketch::Scalar(value)) => {
            [1, 0, 2, -1, 3, value / 16, value / 2, value - value / 4, value - value.signum()]
                .map(Sketch::Scalar)
                .into()
        }
        (Form::Scalar(ScalarKind::Float, _), &Sketch::Scalar(bits)) => {
            [1.0, 0.0, -1.0, f64::from_bits(bits as u64).trunc()]
                .map(|it| Sketch::Scalar(it.to_bits().into()))
                .into()
        }
        (Form::Scalar(_, pool), _) => {
            pool.iter().take(8).copied().chain(97..102).map(Sketch::Scalar).collect()
        }
        (_, Sketch::List(items)) => {
            let without = |start: usize, end: usize| {
                Sketch::List([&items[..start], &items[end.min(items.len())..]].concat())
            };
            let halves = std::iter::successors(Some(items.len()), |length| {
                (*length > 7).then_some(length / 2)
            });
            let chunks = halves
                .filter(|&it| it > 3)
                .flat_map(|length| (0..items.len()).step_by(length).map(move |at| (at, length)));
            let few = [3, 2, 1]
                .into_iter()
                .flat_map(|length| (0..items.len().min(64)).rev().map(move |at| (at, length)));
            // Brackets go in pairs.
            let pairs = (0..items.len())
                .filter(|_| items.len() < 14)
                .flat_map(|at| (at + 2..items.len()).map(move |other| (at, other)));
            let pairs = pairs.map(|(at, other)| {
                Sketch::List([&items[..at], &items[at + 1..other], &items[other + 1..]].concat())
            });
            chunks.chain(few).map(|(at, length)| without(at, at + length)).chain(pairs).collect()
        }
        (Form::Choice(alternatives), &Sketch::Choice(chosen, _)) => {
            let others = alternatives.iter().enumerate().filter(|it| it.0 != chosen).take(4);
            others
                .map(|(at, forms)| {
                    Sketch::Choice(at, forms.iter().map(|&it| plainest(search, it)).collect())
                })
                .collect()
        }
        _ => Vec::new(),
    }
}

pub fn shrink(search: &Search, mut case: Case, holds: &mut dyn FnMut(&Case) -> bool) -> Case {
    let (mut best, mut trials, mut at, mut has_shrunk) = (size(search, &mut case), 0, 0, false);
    while trials < MAX_TRIALS {
        let mut options = None;
        with_part(search, &mut case, at, &mut |form, part| {
            options = Some(smaller(search, form, part))
        });
        let Some(options) = options else {
            if !std::mem::take(&mut has_shrunk) {
                break;
            }
            at = 0;
            continue;
        };
        let better = options.into_iter().find_map(|option| {
            let mut trial = case.clone();
            with_part(search, &mut trial, at, &mut |_, part| *part = option.clone());
            let size = size(search, &mut trial);
            trials += usize::from(size < best);
            (size < best && trials <= MAX_TRIALS && holds(&trial)).then_some((trial, size))
        });
        match better {
            Some(better) => ((case, best), has_shrunk) = (better, true),
            None => at += 1,
        }
    }
    case
}

fn with_part(
    search: &Search,
    case: &mut Case,
    index: usize,
    visit: &mut dyn FnMut(usize, &mut Sketch),
) {
    let mut seen = 0;
    each_part_of(search, case, &mut |form, part| {
        if seen == index {
            visit(form, part);
        }
        seen += 1;
        seen > index
    });
}
