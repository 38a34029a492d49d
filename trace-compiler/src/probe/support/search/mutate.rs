//! Makes a new input from known ones.

use super::reader::range_of;
use crate::replay::search::{Case, Form, ScalarKind, Search, Sketch};

/// Lists grow no longer, unless a constant in the code suggests it.
const MAX_LENGTH: usize = 48;
const MAX_SUGGESTED_LENGTH: i128 = 300;

/// One of each kind that code tends to tell apart.
const SYMBOLS: &[u8] = b"az09AZ _-.\n\t\0\"\\";

pub struct Mutator {
    search: &'static Search,
    state: u64,
    /// Whether numbers may be as large as their types allow.
    pub allows_extremes: bool,
    /// The lengths that constants suggest.
    lengths: Vec<usize>,
}

/// Calls `visit` with every part of `sketch`, the whole first, until it says that it is done.
pub fn each_part(
    forms: &[Form],
    form: usize,
    sketch: &mut Sketch,
    visit: &mut dyn FnMut(usize, &mut Sketch) -> bool,
) -> bool {
    visit(form, sketch)
        || match (&forms[form], sketch) {
            (&Form::List(element), Sketch::List(items)) => {
                items.iter_mut().any(|it| each_part(forms, element, it, visit))
            }
            (Form::Choice(alternatives), Sketch::Choice(chosen, parts)) => alternatives[*chosen]
                .iter()
                .zip(parts)
                .any(|(&form, part)| each_part(forms, form, part, visit)),
            _ => false,
        }
}

pub fn each_part_of(
    search: &Search,
    case: &mut Case,
    visit: &mut dyn FnMut(usize, &mut Sketch) -> bool,
) {
    let mut parts = search.families[case.family].parts.iter().zip(&mut case.parts);
    parts.any(|(&form, part)| each_part(&search.forms, form, part, visit));
}

impl Mutator {
    pub fn new(search: &'static Search) -> Self {
        let numbers = search.forms.iter().flat_map(|form| match form {
            Form::Scalar(ScalarKind::Number, pool) => &pool[..],
            _ => &[],
        });
        let lengths =
            numbers.filter(|it| (3..=MAX_SUGGESTED_LENGTH).contains(*it)).map(|&it| it as usize);
        Mutator {
            search,
            state: 0x2545_f491_4f6c_dd1d,
            allows_extremes: !search.has_reference,
            lengths: lengths.collect(),
        }
    }

    pub fn below(&mut self, limit: usize) -> usize {
        self.state ^= self.state << 13;
        self.state ^= self.state >> 7;
        self.state ^= self.state << 17;
        (self.state >> 16) as usize % limit.max(1)
    }

    fn pick<T: Clone>(&mut self, items: &[T]) -> Option<T> {
        items.get(self.below(items.len())).cloned()
    }

    /// Changes `case` in one to three places. Pieces may come from `donor`.
    pub fn mutate(&mut self, case: &mut Case, donor: &mut Case) {
        let search = self.search;
        for _ in 0..[1, 1, 2, 3][self.below(4)] {
            // A list counts for as much as its elements together.
            let weight = |form: usize, part: &Sketch| match (&search.forms[form], part) {
                (_, Sketch::List(items)) => 2 + items.len(),
                (Form::Choice(alternatives), _) => usize::from(alternatives.len() > 1),
                _ => 1,
            };
            let mut total = 0;
            each_part_of(search, case, &mut |form, part| {
                total += weight(form, part);
                false
            });
            let mut left = self.below(total);
            each_part_of(
                search,
                case,
                &mut |form, part| match left.checked_sub(weight(form, part)) {
                    Some(rest) => {
                        left = rest;
                        false
                    }
                    None => {
                        self.change(form, part, donor);
                        true
                    }
                },
            );
        }
    }

    /// A part of `donor` that can stand where `form` does.
    fn borrow(&mut self, form: usize, donor: &mut Case) -> Option<Sketch> {
        let forms = &self.search.forms;
        let kind = |form: usize| match forms[form] {
            Form::Scalar(kind, _) => Some((kind, false)),
            Form::List(element) => match forms[element] {
                Form::Scalar(kind, _) => Some((kind, true)),
                _ => None,
            },
            Form::Choice(_) => None,
        };
        let (mut found, mut seen) = (None, 0);
        each_part_of(self.search, donor, &mut |other, part| {
            if other == form || kind(form).is_some() && kind(form) == kind(other) {
                seen += 1;
                if self.below(seen) == 0 {
                    found = Some(part.clone());
                }
            }
            false
        });
        found
    }

    fn change(&mut self, form: usize, part: &mut Sketch, donor: &mut Case) {
        match (&self.search.forms[form], &mut *part) {
            (&Form::List(element), Sketch::List(items)) => {
                self.change_list(form, element, items, donor)
            }
            (_, _) if self.below(5) == 0 => {
                *part = self.borrow(form, donor).unwrap_or_else(|| self.fresh(form))
            }
            (Form::Scalar(ScalarKind::Number, _), Sketch::Scalar(value)) if self.below(2) == 0 => {
                let near = [
                    value.saturating_add(1),
                    value.saturating_sub(1),
                    value.saturating_mul(2),
                    *value / 2,
                    value.saturating_neg(),
                ];
                *value = clamp(form, near[self.below(near.len())]);
            }
            (Form::Scalar(ScalarKind::Float, _), Sketch::Scalar(bits)) if self.below(2) == 0 => {
                let value = f64::from_bits(*bits as u64);
                let near =
                    [value + 1.0, value - 1.0, value * 2.0, value / 2.0, -value][self.below(5)];
                *bits = if near.is_finite() { near.to_bits().into() } else { 0 };
            }
            _ => *part = self.fresh(form),
        }
    }

    fn change_list(
        &mut self,
        form: usize,
        element: usize,
        items: &mut Vec<Sketch>,
        donor: &mut Case,
    ) {
        let start = self.below(items.len() + 1);
        let end = (start + 1 + self.below(3)).min(items.len());
        let is_text = matches!(
            self.search.forms[element],
            Form::Scalar(ScalarKind::Byte | ScalarKind::Character, _)
        );
        let limit = items.len().max(MAX_LENGTH);
        match self.below(16) {
            0 | 1 => drop(items.drain(start..end)),
            2 => items.truncate(start),
            3..=5 => items.insert(start, self.fresh(element)),
            6 if is_text && !self.search.words.is_empty() => {
                let word = self.pick(&self.search.words).unwrap_or_default();
                let end = [start, end, items.len()][self.below(3)];
                items.splice(start..end, word.into_iter().map(Sketch::Scalar));
            }
            6 => items.push(self.fresh(element)),
            7 => {
                items.truncate(start);
                items.push(self.fresh(element));
            }
            8 => *items = (0..self.below(4)).map(|_| self.fresh(element)).collect(),
            9 if start < end => {
                let other = self.below(items.len());
                items.swap(start, other);
            }
            10 => drop(items.splice(start..start, items[start..end].to_vec())),
            11 if start < end && !self.lengths.is_empty() && self.below(4) == 0 => {
                let length = self.below(self.lengths.len());
                let (item, copies) = (items[start].clone(), self.lengths[length] + self.below(2));
                let missing = if self.below(2) == 0 {
                    copies.saturating_sub(items.len())
                } else {
                    copies - 1
                };
                return drop(items.splice(
                    start..start,
                    std::iter::repeat_n(item, missing * usize::from(items.len() < MAX_LENGTH)),
                ));
            }
            // A whole input in place of one element nests what a grammar nests.
            way => {
                let Some(Sketch::List(mut other)) = self.borrow(form, donor) else { return };
                if way % 2 == 0 {
                    other.drain(..self.below(other.len()));
                    other.truncate(if way == 12 { 1 + self.below(4) } else { usize::MAX });
                }
                let end = match way {
                    14 => items.len(),
                    _ => (start + self.below(2)).min(items.len()),
                };
                items.splice(start..end, other);
            }
        }
        items.truncate(limit);
    }

    pub fn fresh(&mut self, form: usize) -> Sketch {
        match &self.search.forms[form] {
            Form::Scalar(kind, pool) => Sketch::Scalar(self.scalar(form, *kind, pool)),
            &Form::List(element) => {
                Sketch::List((0..self.below(3)).map(|_| self.fresh(element)).collect())
            }
            Form::Choice(alternatives) => {
                let chosen = self.below(alternatives.len());
                Sketch::Choice(
                    chosen,
                    alternatives[chosen].iter().map(|&form| self.fresh(form)).collect(),
                )
            }
        }
    }

    fn scalar(&mut self, form: usize, kind: ScalarKind, pool: &[i128]) -> i128 {
        let (suggested, roll) = (self.pick(pool).unwrap_or(0), self.below(32));
        match (kind, roll) {
            (ScalarKind::Number, 0..=11) => {
                clamp(form, suggested.saturating_add([0, 0, 1, -1][roll % 4]))
            }
            (ScalarKind::Number, 12..=25) => self.below(8) as i128,
            (ScalarKind::Number, 26..=28) => clamp(form, -(self.below(5) as i128)),
            (ScalarKind::Number, 31) if self.allows_extremes => {
                let (least, most) = range_of(form).unwrap_or((0, 255));
                [least, most, most - 1, most / 2 + 1][self.below(4)]
            }
            (ScalarKind::Number, _) => clamp(form, self.below(256) as i128),
            (_, 0..=25) if !pool.is_empty() => suggested,
            (ScalarKind::Float, _) => (self.below(41) as f64 / 4.0 - 3.0).to_bits().into(),
            (_, 26) => (suggested + [1, -1][self.below(2)]).clamp(0, 255),
            (ScalarKind::Byte, 27) => self.below(256) as i128,
            (_, 27) => ['é', '木', '🦀'][self.below(3)] as i128,
            (_, 28) => 32 + self.below(95) as i128,
            _ => SYMBOLS[self.below(SYMBOLS.len())].into(),
        }
    }

    /// The values of `form` that are worth trying one by one.
    pub fn candidates(&mut self, form: usize) -> Vec<Sketch> {
        match &self.search.forms[form] {
            Form::Scalar(kind, pool) => {
                let others =
                    SYMBOLS.iter().map(|&it| it.into()).filter(|_| *kind > ScalarKind::Float);
                pool.iter().copied().chain(others).map(Sketch::Scalar).collect()
            }
            Form::List(_) => vec![Sketch::List(Vec::new()), self.fresh(form)],
            Form::Choice(alternatives) => {
                let each = alternatives.iter().enumerate().map(|(chosen, forms)| match forms[..] {
                    [only] => self
                        .candidates(only)
                        .into_iter()
                        .map(|it| Sketch::Choice(chosen, vec![it]))
                        .collect(),
                    _ => vec![Sketch::Choice(
                        chosen,
                        forms.iter().map(|&form| self.fresh(form)).collect(),
                    )],
                });
                each.collect::<Vec<_>>().concat()
            }
        }
    }
}

fn clamp(form: usize, value: i128) -> i128 {
    range_of(form).map_or(value, |(least, most)| value.clamp(least, most))
}
