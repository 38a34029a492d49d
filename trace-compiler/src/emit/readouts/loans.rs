//! Guesses from types and cells which variables borrow from others, and which are `Copy`.

use trace_runtime::replay::RowStep;

use crate::resolve::Loan;
use crate::resolve::program::Program;
use crate::syntax::tokens::{names_in, text};
use crate::syntax::{Cell, Value};

/// A readout of a variable ends the mutable borrows of it, so their holders come first.
pub fn readout_order(program: &Program<'_>) -> Vec<usize> {
    let loans = loans(program);
    let mut variables: Vec<_> = (0..program.variables.len()).collect();
    variables.sort_by_cached_key(|&id| !loans.iter().any(|it| it.is_mutable && it.holder == id));
    variables
}

/// The loans whose holder has a type that can borrow.
pub fn loans(program: &Program<'_>) -> Vec<Loan> {
    let effects = program.operations.iter().map(|it| &it.code.effects).chain([&program.lets]);
    let loans = effects.flat_map(|it| &it.loans).filter_map(|&loan| {
        let is_mutable = match &program.variables[loan.holder].ty {
            Some(ty) if is_mutable(ty) => true,
            Some(ty) if text(ty).contains('&') => false,
            Some(ty) if !text(ty).contains('\'') => return None,
            None if is_copied(program, loan.holder) => return None,
            _ => loan.is_mutable,
        };
        // In `&mut items[at]`, only `items` is lent.
        let is_index = is_copied(program, loan.lender) && !loan.is_direct;
        Some(Loan { is_mutable: is_mutable && !is_index, ..loan })
    });
    loans.collect()
}

pub fn is_mutable(ty: &impl quote::ToTokens) -> bool {
    names_in(ty).iter().any(|name| name == "mut" || name.ends_with("Mut"))
}

/// The cells that give a value for the variable or one of its fields, and whether for all of it.
pub fn cells<'a>(program: &'a Program<'_>, variable: usize) -> Vec<(RowStep, &'a str, bool)> {
    let mut found = Vec::new();
    for run in &program.flow.runs {
        for (row, &step) in run.trace.rows.iter().zip(&run.steps) {
            for (Cell { value, .. }, &place) in row.cells.iter().zip(&run.places) {
                if let Value::Is(_, text) = value
                    && program.places[place].variable == variable
                {
                    found.push((step, &**text, place == variable));
                }
            }
        }
    }
    found
}

/// Whether its type is `Copy`, as written or else to judge by its cells.
pub fn is_copied(program: &Program<'_>, variable: usize) -> bool {
    let it = &program.variables[variable];
    let is_scalar = |text: &str| {
        text.parse::<f64>().is_ok() || text.parse::<bool>().is_ok() || text.starts_with('\'')
    };
    it.is_plain()
        || it.ty.is_none() && cells(program, variable).iter().any(|it| it.2 && is_scalar(it.1))
}
