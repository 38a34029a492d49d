//! Numbers the cells.

use std::collections::BTreeMap;

use proc_macro2::{Span, TokenStream};

use crate::emit::caller::set_up_names;
use crate::resolve::program::Program;
use crate::syntax::Value;
use crate::syntax::tokens::names_in;

/// The distinct cells of each column of each run.
pub struct Cells(pub Vec<Vec<ColumnCells>>);

pub struct ColumnCells {
    /// The number of its first cell.
    pub first: usize,
    /// Whole numbers first.
    pub cells: Vec<Distinct>,
    pub numbers: usize,
    pub ids: BTreeMap<String, usize>,
}

pub struct Distinct {
    pub tokens: TokenStream,
    pub span: Span,
    pub reads_set_up: bool,
}

impl Cells {
    pub fn new(program: &Program<'_>) -> Self {
        let mut count = 0;
        let runs = program.flow.runs.iter().map(|run| {
            let set_up = set_up_names(run.trace);
            let columns = (0..run.places.len()).map(|column| {
                let cells = run.trace.rows.iter().filter_map(|row| row.cells.get(column));
                let cells = cells.filter_map(|cell| match &cell.value {
                    Value::Is(tokens, text) => Some((tokens, text, cell.extent.first)),
                    _ => None,
                });
                let (numbers, others): (Vec<_>, Vec<_>) =
                    cells.partition(|it| it.1.parse::<u128>().is_ok());
                let mut column = ColumnCells {
                    first: count,
                    cells: Vec::new(),
                    numbers: 0,
                    ids: BTreeMap::new(),
                };
                for (at, &(tokens, text, span)) in numbers.iter().chain(&others).enumerate() {
                    if !column.ids.contains_key(text) {
                        let is_number = at < numbers.len();
                        let reads_set_up = !is_number
                            && !set_up.is_empty()
                            && !names_in(tokens).is_disjoint(&set_up);
                        column.ids.insert(text.clone(), count);
                        column.cells.push(Distinct { tokens: tokens.clone(), span, reads_set_up });
                        column.numbers += usize::from(is_number);
                        count += 1;
                    }
                }
                column
            });
            columns.collect()
        });
        Cells(runs.collect())
    }
}

/// The method of `Empty` that gives this expression an element type, if it needs one.
pub fn empty_sequence(text: &str) -> Option<(&'static str, bool)> {
    match &*text.replace(' ', "") {
        "[]" => Some(("array", false)),
        "&[]" => Some(("array", true)),
        "vec![]" | "Vec::new()" => Some(("vec", false)),
        _ => None,
    }
}
