//! Reads the statements that can be done for many bytes at once.

use syn::{BinOp, Expr, Local, Pat};

use super::operands::{Buffer, Names, bare, literal};
use super::skip::{Action, Direction};
use crate::syntax::tokens::{name_of, text};

impl Names<'_> {
    /// `let name = byte;` or `let _ = byte;`
    pub fn bind(&mut self, local: &Local) -> Option<()> {
        local.init.as_ref().filter(|it| it.diverge.is_none() && self.is_byte(&it.expr))?;
        match if let Pat::Type(typed) = &local.pat { &*typed.pat } else { &local.pat } {
            Pat::Wild(_) => {}
            Pat::Ident(it) if it.by_ref.is_none() && it.subpat.is_none() => {
                self.locals.push(name_of(&it.ident));
            }
            _ => return None,
        }
        Some(())
    }

    /// Adds the actions of a statement. No variable may have two.
    pub fn perform(&mut self, statement: &Expr) -> Option<()> {
        for action in self.actions_of(statement)? {
            let clashes = |earlier: &Action| match action {
                Action::Write { index, .. } if earlier.variable() == index => true,
                _ => earlier.variable() == action.variable(),
            };
            (!self.actions.iter().any(clashes)).then(|| self.actions.push(action))?;
        }
        Some(())
    }

    fn actions_of(&self, statement: &Expr) -> Option<Vec<Action>> {
        match bare(statement) {
            Expr::Assign(it) => match (&*it.left, bare(&it.right)) {
                (Expr::Infer(_), value) if self.is_byte(value) => Some(Vec::new()),
                (Expr::Tuple(targets), Expr::Tuple(values))
                    if targets.elems.len() == values.elems.len() =>
                {
                    targets
                        .elems
                        .iter()
                        .zip(&values.elems)
                        .map(|(a, b)| self.assign(a, b))
                        .collect()
                }
                (target, value) => Some(vec![self.assign(target, value)?]),
            },
            Expr::Binary(it) if literal(&it.right) == Some(1) => {
                let direction = match it.op {
                    BinOp::AddAssign(_) => Direction::Up,
                    BinOp::SubAssign(_) => Direction::Down,
                    _ => return None,
                };
                Some(vec![Action::Count(self.integer(&it.left)?, direction)])
            }
            Expr::MethodCall(it) if it.method == "push" && it.args.len() == 1 => {
                let (buffer, kind) = self.buffer(&it.receiver)?;
                (kind == Buffer::Vec && self.is_byte(&it.args[0]))
                    .then(|| vec![Action::Push(buffer)])
            }
            _ => None,
        }
    }

    fn assign(&self, target: &Expr, value: &Expr) -> Option<Action> {
        if let Expr::Index(it) = target {
            let (buffer, kind) = self.buffer(&it.expr)?;
            let write = Action::Write { buffer, index: self.integer(&it.index)? };
            return (kind == Buffer::Slice && self.is_byte(value)).then_some(write);
        }
        let variable = self.integer(target)?;
        // A run ends before its counter overflows, so it does not matter what happens there.
        let (counter, operator, step) = match bare(value) {
            _ if self.is_byte(value) => return Some(Action::Copy(variable)),
            Expr::Binary(it) => (&it.left, text(&it.op), &*it.right),
            Expr::MethodCall(it) => (&it.receiver, name_of(&it.method), it.args.first()?),
            _ => return None,
        };
        let direction = match &*operator {
            "+" | "wrapping_add" | "saturating_add" => Direction::Up,
            "-" | "wrapping_sub" | "saturating_sub" => Direction::Down,
            _ => return None,
        };
        (self.variable(counter) == Some(variable) && literal(step) == Some(1))
            .then_some(Action::Count(variable, direction))
    }
}
