//! Rewrites guards that repeat a predicate as a tree that tests it once.
//!
//! `if p && q { a } else if p { b } else { c }` becomes `if p { if q { a } else { b } } else { c }`.
//! Predicates are still met in the order written, and some that can no longer matter are skipped.

use crate::resolve::program::{Condition, Decision, PredicateKind, Program};

/// `None` if the tree would be much larger. Answers are then remembered in variables instead.
pub fn nest(decision: &Decision, program: &Program<'_>) -> Option<Decision> {
    let nodes = decision.nodes(&[]);
    let is_boolean = |id: usize| {
        matches!(program.predicates[id].kind, PredicateKind::Declared(_) | PredicateKind::Unnamed)
    };
    nodes.iter().flat_map(|node| node.asks()).all(is_boolean).then_some(())?;
    let mut asks: Vec<usize> = nodes.iter().flat_map(|node| node.asks()).collect();
    asks.sort_unstable();
    asks.windows(2).any(|pair| pair[0] == pair[1]).then_some(())?;
    grow(decision, &mut (2 * asks.len()))
}

fn grow(decision: &Decision, tests_left: &mut usize) -> Option<Decision> {
    let Decision::If(condition, yes, no) = decision else { return Some(decision.clone()) };
    let (own, later) = (condition.asks(), [yes, no].map(|it| it.nodes(&[])).concat());
    let all: Vec<usize> =
        later.into_iter().flat_map(Decision::asks).chain(own.iter().copied()).collect();
    let is_repeated = |id: &usize| all.iter().filter(|other| *other == id).count() > 1;
    let (condition, yes, no) = match own.first() {
        Some(&first) if own.iter().any(is_repeated) => {
            (Condition::Ask(first), &given(decision, first, true), &given(decision, first, false))
        }
        _ => (condition.clone(), &**yes, &**no),
    };
    *tests_left = tests_left.checked_sub(condition.asks().len())?;
    Some(Decision::If(condition, grow(yes, tests_left)?.into(), grow(no, tests_left)?.into()))
}

/// What is left of `decision` once `predicate` has this `answer`.
fn given(decision: &Decision, predicate: usize, answer: bool) -> Decision {
    let Decision::If(condition, yes, no) = decision else { return decision.clone() };
    match simplified(condition, predicate, answer) {
        Condition::Constant(holds) => given(if holds { yes } else { no }, predicate, answer),
        rest => Decision::If(
            rest,
            given(yes, predicate, answer).into(),
            given(no, predicate, answer).into(),
        ),
    }
}

fn simplified(condition: &Condition, predicate: usize, answer: bool) -> Condition {
    match condition {
        Condition::Ask(id) if *id == predicate => Condition::Constant(answer),
        Condition::Ask(_) | Condition::Constant(_) => condition.clone(),
        Condition::Not(inner) => match simplified(inner, predicate, answer) {
            Condition::Constant(holds) => Condition::Constant(!holds),
            rest => Condition::Not(rest.into()),
        },
        Condition::All(parts) | Condition::Any(parts) => {
            let decisive = matches!(condition, Condition::Any(_));
            let mut rest = Vec::new();
            for part in parts {
                match simplified(part, predicate, answer) {
                    Condition::Constant(holds) if holds == decisive => {
                        return Condition::Constant(holds);
                    }
                    Condition::Constant(_) => {}
                    part => rest.push(part),
                }
            }
            match rest.len() {
                0 => Condition::Constant(!decisive),
                1 => rest.remove(0),
                _ if decisive => Condition::Any(rest),
                _ => Condition::All(rest),
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use proc_macro2::Span;

    use super::grow;
    use crate::resolve::program::{Condition, Decision};

    const PREDICATES: usize = 3;

    /// The literals, and all that one `&&` or `||` makes of two of them.
    fn conditions() -> Vec<Condition> {
        let literals = (0..PREDICATES)
            .flat_map(|id| [Condition::Ask(id), Condition::Not(Condition::Ask(id).into())]);
        let literals: Vec<_> = literals.collect();
        let pairs =
            literals.iter().flat_map(|a| literals.iter().map(|b| vec![a.clone(), b.clone()]));
        pairs
            .flat_map(|pair| [Condition::All(pair.clone()), Condition::Any(pair)])
            .chain(literals.clone())
            .collect()
    }

    fn holds(condition: &Condition, answers: usize, asked: &mut Vec<usize>) -> bool {
        match condition {
            Condition::Ask(id) => {
                asked.push(*id);
                answers >> id & 1 == 1
            }
            Condition::Constant(value) => *value,
            Condition::Not(inner) => !holds(inner, answers, asked),
            Condition::All(parts) => parts.iter().all(|part| holds(part, answers, asked)),
            Condition::Any(parts) => parts.iter().any(|part| holds(part, answers, asked)),
        }
    }

    fn walk(mut decision: &Decision, answers: usize) -> (Vec<usize>, Vec<usize>) {
        let mut asked = Vec::new();
        while let Decision::If(condition, yes, no) = decision {
            decision = if holds(condition, answers, &mut asked) { yes } else { no };
        }
        (decision.targets(&[]), asked)
    }

    #[test]
    fn it_goes_the_same_way_and_asks_nothing_new_or_twice() {
        let go = |target| Box::new(Decision::Go(target, Span::call_site().into()));
        for first in conditions() {
            for second in conditions() {
                let chain =
                    Decision::If(first.clone(), go(0), Decision::If(second, go(1), go(2)).into());
                let nested = grow(&chain, &mut 100).unwrap();
                for answers in 0..1 << PREDICATES {
                    let ((target, asked), (expected, allowed)) =
                        (walk(&nested, answers), walk(&chain, answers));
                    assert_eq!(target, expected);
                    let mut allowed = allowed.iter();
                    assert!(asked.iter().all(|id| allowed.any(|it| it == id)), "{asked:?}");
                    assert!(
                        (0..PREDICATES).all(|id| asked.iter().filter(|&&it| it == id).count() < 2)
                    );
                }
            }
        }
    }
}
