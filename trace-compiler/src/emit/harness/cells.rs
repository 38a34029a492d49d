//! Numbers the cells.

use std::collections::{BTreeMap, BTreeSet};

use proc_macro2::{Span, TokenStream};

use crate::emit::caller::set_up_names;
use crate::resolve::program::Program;
use crate::syntax::tokens::names_in;
use crate::syntax::{About, Cell, Row, Value};

pub struct Cells {
    /// The distinct cells of each group of runs, by place.
    pub groups: Vec<BTreeMap<usize, ColumnCells>>,
    /// For each variable that has a column, whether any of its cells reads the set-up.
    pub reads_set_up: BTreeMap<usize, bool>,
}

pub struct ColumnCells {
    /// The number of its first cell.
    pub first: usize,
    /// Whole numbers first.
    pub cells: Vec<Distinct>,
    pub numbers: usize,
    pub ids: BTreeMap<(String, Option<About>), usize>,
    /// For the outputs of a message that are not written out, by their text.
    pub computed: BTreeMap<String, usize>,
}

pub struct Distinct {
    pub tokens: TokenStream,
    pub about: Option<About>,
    pub span: Span,
    pub reads_set_up: bool,
    /// Whether it has all the outputs of a message. It is evaluated once, like one that reads the set-up.
    pub is_computed: bool,
}

impl Cells {
    pub fn new(program: &Program<'_>, groups: &[Vec<usize>]) -> Self {
        let (mut count, mut reads_set_up) = (0, BTreeMap::new());
        let groups = groups.iter().map(|group| {
            let mut written: BTreeMap<usize, Vec<&Cell>> = BTreeMap::new();
            for run in group.iter().map(|&id| &program.flow.runs[id]) {
                for (column, &place) in run.places.iter().enumerate() {
                    written.entry(place).or_default().extend(run.trace.cells_of(column));
                }
            }
            let set_up = set_up_names(program.flow.runs[group[0]].trace);
            let columns = written.into_iter().map(|(place, cells)| {
                let mut column = ColumnCells::new(count, &cells, &set_up);
                let messages =
                    program.flow.runs[group[0]].trace.rows.iter().filter_map(Row::message);
                let lists = messages.filter_map(|it| it.outputs.as_ref()?.computed());
                let variable = &program.places[place].column.variable;
                lists
                    .filter(|it| it.is_in_column(variable))
                    .for_each(|it| column.add_computed(&it.cell));
                count += column.cells.len();
                *reads_set_up.entry(program.places[place].variable).or_default() |=
                    column.cells.iter().any(|cell| cell.reads_set_up);
                (place, column)
            });
            columns.collect()
        });
        Cells { groups: groups.collect(), reads_set_up }
    }
}

impl ColumnCells {
    /// `None` for a cell that has no value.
    pub fn id(&self, cell: &Cell) -> Option<usize> {
        let Value::Is(_, text) = &cell.value else { return None };
        Some(self.ids[&(text.clone(), cell.about.clone())])
    }

    fn new(first: usize, cells: &[&Cell], set_up: &BTreeSet<String>) -> Self {
        let cells = cells.iter().filter_map(|cell| match &cell.value {
            Value::Is(tokens, text) => Some((tokens, text, cell)),
            _ => None,
        });
        let (numbers, others): (Vec<_>, Vec<_>) =
            cells.partition(|it| it.1.parse::<u128>().is_ok());
        let mut column = ColumnCells {
            first,
            cells: Vec::new(),
            numbers: 0,
            ids: BTreeMap::new(),
            computed: BTreeMap::new(),
        };
        for (at, &(tokens, text, cell)) in numbers.iter().chain(&others).enumerate() {
            let key = (text.clone(), cell.about.clone());
            if !column.ids.contains_key(&key) {
                let is_number = at < numbers.len();
                let reads_set_up =
                    !is_number && !set_up.is_empty() && !names_in(tokens).is_disjoint(set_up);
                column.ids.insert(key, first + column.cells.len());
                let (about, span) = (cell.about.clone(), cell.extent.first);
                column.cells.push(Distinct {
                    tokens: tokens.clone(),
                    about,
                    span,
                    reads_set_up,
                    is_computed: false,
                });
                column.numbers += usize::from(is_number);
            }
        }
        column
    }

    fn add_computed(&mut self, cell: &Cell) {
        let Value::Is(tokens, text) = &cell.value else { return };
        self.computed.insert(text.clone(), self.first + self.cells.len());
        let (tokens, span) = (tokens.clone(), cell.extent.first);
        self.cells.push(Distinct {
            tokens,
            about: None,
            span,
            reads_set_up: true,
            is_computed: true,
        });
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
