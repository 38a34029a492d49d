//! Which bytes go a certain way.

use std::ops::{Not, RangeInclusive};

use syn::Expr;

#[derive(Clone)]
pub enum Test {
    /// For each byte, whether it passes.
    Values(Box<[bool; 256]>),
    /// Compares the byte.
    Byte(Relation, Quantity),
    /// The same for every byte.
    Steady(Quantity, Relation, Quantity),
    /// A variable of type `bool`.
    Flag(usize),
    Not(Box<Test>),
    Both(Box<Test>, Box<Test>),
    Either(Box<Test>, Box<Test>),
}

#[derive(Clone, Copy, PartialEq)]
pub enum Relation {
    Below,
    Equal,
    Above,
}

/// An integer that can be evaluated at any time, with no effect.
#[derive(Clone)]
pub enum Quantity {
    /// A path, which may have any type.
    Named(Expr),
    /// Made of literals and constants.
    Computed(Expr),
    Of(Measure),
    /// Cast to this type.
    Cast(Measure, syn::Ident),
}

#[derive(Clone, Copy, PartialEq)]
pub enum Measure {
    Value(usize),
    Length(usize),
}

impl Quantity {
    pub fn measure(&self) -> Option<Measure> {
        match self {
            Quantity::Of(measure) | Quantity::Cast(measure, _) => Some(*measure),
            Quantity::Named(_) | Quantity::Computed(_) => None,
        }
    }
}

impl Test {
    pub fn values(passes: impl Fn(u8) -> bool) -> Self {
        Test::Values(Box::new(std::array::from_fn(|byte| passes(byte as u8))))
    }

    pub fn constant(passes: bool) -> Self {
        Test::values(|_| passes)
    }

    pub fn is(&self, passes: bool) -> bool {
        matches!(self, Test::Values(values) if values.iter().all(|&it| it == passes))
    }

    pub fn and(self, other: Test) -> Test {
        match (self, other) {
            (Test::Values(a), Test::Values(b)) => {
                Test::values(|it| a[it as usize] && b[it as usize])
            }
            (a, b) if a.is(false) || b.is(true) => a,
            (a, b) if b.is(false) || a.is(true) => b,
            // Values come first, so that they meet.
            (a, b @ Test::Values(_)) => b.and(a),
            (a @ Test::Values(_), Test::Both(b, c)) if matches!(*b, Test::Values(_)) => {
                a.and(*b).and(*c)
            }
            (Test::Both(a, b), c) => a.and(b.and(c)),
            (a, b) => Test::Both(a.into(), b.into()),
        }
    }

    pub fn or(self, other: Test) -> Test {
        !(!self).and(!other)
    }

    /// The same as two tests that must both pass, of which the first is alike for all bytes.
    pub fn split(&self) -> (Test, Test) {
        let is_steady = |leaf: &&Test| matches!(leaf, Test::Steady(..) | Test::Flag(_));
        match self {
            _ if self.leaves().iter().all(is_steady) => (self.clone(), Test::constant(true)),
            Test::Both(a, b) => {
                let (a, b) = (a.split(), b.split());
                (a.0.and(b.0), a.1.and(b.1))
            }
            _ => (Test::constant(true), self.clone()),
        }
    }

    pub fn leaves(&self) -> Vec<&Test> {
        match self {
            Test::Not(inner) => inner.leaves(),
            Test::Both(a, b) | Test::Either(a, b) => [a.leaves(), b.leaves()].concat(),
            _ => vec![self],
        }
    }

    /// How many bytes may pass, supposing that none equals a constant which only rustc knows.
    pub fn breadth(&self) -> usize {
        (0..256).filter(|&byte| self.may_be(true, byte)).count()
    }

    fn may_be(&self, answer: bool, byte: usize) -> bool {
        match (self, answer) {
            (Test::Values(values), _) => values[byte] == answer,
            (Test::Byte(Relation::Equal, _), _) => !answer,
            (Test::Not(inner), _) => inner.may_be(!answer, byte),
            (Test::Both(a, b), true) | (Test::Either(a, b), false) => {
                a.may_be(answer, byte) && b.may_be(answer, byte)
            }
            (Test::Both(a, b) | Test::Either(a, b), _) => {
                a.may_be(answer, byte) || b.may_be(answer, byte)
            }
            _ => true,
        }
    }

    /// How often a word is compared.
    pub fn cost(&self) -> usize {
        let costs = self.leaves().into_iter().map(|leaf| match leaf {
            Test::Values(values) => cost(&Test::ranges(values).1),
            _ => usize::from(matches!(leaf, Test::Byte(..))),
        });
        costs.sum()
    }

    /// Whether the bytes in the ranges pass or fail, whichever is cheaper to test.
    pub fn ranges(values: &[bool; 256]) -> (bool, Vec<RangeInclusive<u8>>) {
        let ranges = |passes: bool| {
            let bytes: Vec<u8> = (0..=255).filter(|&it| values[it as usize] == passes).collect();
            bytes
                .chunk_by(|a, b| a + 1 == *b)
                .map(|it| it[0]..=it[it.len() - 1])
                .collect::<Vec<_>>()
        };
        let (inside, outside) = (ranges(true), ranges(false));
        if cost(&inside) < cost(&outside) { (true, inside) } else { (false, outside) }
    }
}

fn cost(ranges: &[RangeInclusive<u8>]) -> usize {
    let ends =
        |it: &RangeInclusive<u8>| usize::from(*it.start() > 0) + usize::from(*it.end() < 255);
    ranges.iter().map(|it| if it.len() == 1 { 1 } else { ends(it).max(1) }).sum()
}

impl Not for Test {
    type Output = Test;

    fn not(self) -> Test {
        match self {
            Test::Values(values) => Test::values(|it| !values[it as usize]),
            Test::Not(inner) => *inner,
            Test::Both(a, b) => Test::Either((!*a).into(), (!*b).into()),
            Test::Either(a, b) => Test::Both((!*a).into(), (!*b).into()),
            leaf => Test::Not(leaf.into()),
        }
    }
}
