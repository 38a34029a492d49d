//! The rows of a trace, in both styles.

use proc_macro2::TokenTree;
use syn::punctuated::Punctuated;
use syn::{Ident, Token};

use super::ast::{Cell, Column, Row, RowHead, Source, Value};
use super::cell::{assignee, cell, column};
use super::chunk::Chunk;
use super::fault::{Fault, Faults, RowFault};
use super::flow::split_state_name;
use super::hygiene::Hygiene;
use super::tokens::{Extent, docs, is_punct, name_of};
use super::{message, row_io};

pub fn rows(
    chunks: &[Chunk<'_>],
    source: &Source,
    hygiene: &Hygiene,
    faults: &mut Faults,
) -> (Vec<Column>, Vec<Row>) {
    let header = chunks.first().filter(|chunk| is_punct(chunk.tokens.first(), '|'));
    let before = faults.len();
    let mut columns = header.map(|chunk| self::header(chunk, hygiene, faults)).unwrap_or_default();
    let mut rows = Vec::new();
    if faults.len() > before {
        return (columns, rows);
    }
    for chunk in &chunks[usize::from(header.is_some())..] {
        let Some((mut row, rest)) = head(chunk, faults) else { continue };
        let rest = match row.step {
            RowHead::Gap => message::parse(&mut row, rest, source, faults),
            _ => row_io::parse(&mut row, rest, source, faults),
        };
        match rest.first() {
            None => {}
            Some(_) if matches!(row.step, RowHead::Gap) => {
                if let Some(cell) = rest.iter().find(|token| !is_punct(Some(token), '|')) {
                    faults.add(cell.span(), Fault::Row(RowFault::CellInGap));
                }
            }
            Some(_) if header.is_some() => row.cells = table_cells(chunk, rest, &columns, faults),
            Some(bar) if is_punct(Some(bar), '|') => {
                faults.add(chunk.extent, Fault::Row(RowFault::NoHeader));
                break;
            }
            Some(_) => named_cells(&mut row, rest, &mut columns, hygiene, faults),
        }
        rows.push(row);
    }
    for row in rows.iter_mut().filter(|row| !matches!(row.step, RowHead::Gap)) {
        row.cells.resize(columns.len(), Cell::new(Value::Blank, row.extent));
    }
    if faults.len() == before {
        message::check_neighbours(&rows, faults);
    }
    row_io::finish(&mut columns, &mut rows, source, faults);
    (columns, rows)
}

/// The row without its cells, and their tokens.
fn head<'a>(chunk: &Chunk<'a>, faults: &mut Faults) -> Option<(Row, &'a [TokenTree])> {
    let dots = chunk.tokens.iter().take_while(|token| is_punct(Some(token), '.')).count();
    let (step, extent, rest) = match split_state_name(chunk.tokens) {
        Some((name, rest)) if name.text() == "_" => (RowHead::Unnamed, name.extent, rest),
        Some((name, rest)) => (RowHead::Named(name.clone()), name.extent, rest),
        None if dots == 2 || dots == 3 => {
            (RowHead::Gap, Extent::over(&chunk.tokens[..dots])?, &chunk.tokens[dots..])
        }
        None if is_punct(chunk.tokens.first(), '|') => {
            faults.add(chunk.extent, Fault::Row(RowFault::NoOperation));
            return None;
        }
        None => {
            faults.add(chunk.extent, Fault::Row(RowFault::NotARow));
            return None;
        }
    };
    let mut by = None;
    for attr in chunk.attrs.iter().filter(|attr| !attr.path().is_ident("doc")) {
        let names = attr.parse_args_with(Punctuated::<Ident, Token![,]>::parse_terminated);
        let fault = match names {
            _ if !attr.path().is_ident("by") => RowFault::UnknownAttribute,
            _ if matches!(step, RowHead::Gap) => RowFault::ByOnGap,
            _ if by.is_some() => RowFault::ByTwice,
            Err(_) => RowFault::ByWithoutNames,
            Ok(names) => {
                by = Some(names.into_iter().collect());
                continue;
            }
        };
        faults.add(Extent::of(attr), Fault::Row(fault));
    }
    let doc = docs(&chunk.attrs);
    Some((
        Row { doc, step, extent, input: None, output: None, list: None, by, cells: Vec::new() },
        rest,
    ))
}

fn header(chunk: &Chunk<'_>, hygiene: &Hygiene, faults: &mut Faults) -> Vec<Column> {
    let mut columns: Vec<Column> = Vec::new();
    for (tokens, at) in between_bars(chunk, chunk.tokens) {
        match column(tokens).map(|(column, rest)| (renamed(column, hygiene), rest)) {
            Some((column, [])) if columns.iter().any(|other| other.text == column.text) => {
                faults.add(at, Fault::Row(RowFault::ColumnTwice { column: column.text }));
            }
            Some((column, [])) => columns.push(column),
            _ => faults.add(at, Fault::Row(RowFault::NotAColumn)),
        }
    }
    columns
}

/// The column under the name that its variable has been given.
fn renamed(column: Column, hygiene: &Hygiene) -> Column {
    let Some(variable) = hygiene.new_name(&column.variable) else { return column };
    let text = column.text.replacen(&name_of(&column.variable), &variable.to_string(), 1);
    Column { variable, text, ..column }
}

/// What follows each `|`. An empty cell extends over the marks on both sides of it.
fn between_bars<'a>(chunk: &Chunk<'_>, tokens: &'a [TokenTree]) -> Vec<(&'a [TokenTree], Extent)> {
    let mut cells = Vec::new();
    let mut bar = 0;
    while bar < tokens.len() {
        let mut end = bar + 1;
        while end < tokens.len() && !is_punct(tokens.get(end), '|') {
            end += 1;
        }
        let cell = &tokens[bar + 1..end];
        let last = tokens.get(end).or(chunk.semicolon).unwrap_or(&tokens[bar]).span();
        cells
            .push((cell, Extent::over(cell).unwrap_or(Extent { first: tokens[bar].span(), last })));
        bar = end;
    }
    cells
}

fn table_cells(
    chunk: &Chunk<'_>,
    tokens: &[TokenTree],
    columns: &[Column],
    faults: &mut Faults,
) -> Vec<Cell> {
    if !is_punct(tokens.first(), '|') {
        faults.add(tokens[0].span(), Fault::Row(RowFault::NoBar));
        return Vec::new();
    }
    let cells = between_bars(chunk, tokens);
    if cells.len() != columns.len() {
        let fault = RowFault::CellCount { cells: cells.len(), columns: columns.len() };
        faults.add(chunk.extent, Fault::Row(fault));
        return Vec::new();
    }
    cells.into_iter().map(|(tokens, extent)| cell(tokens, extent, faults)).collect()
}

fn named_cells(
    row: &mut Row,
    mut tokens: &[TokenTree],
    columns: &mut Vec<Column>,
    hygiene: &Hygiene,
    faults: &mut Faults,
) {
    while let Some(first) = tokens.first() {
        let Some((column, rest)) = assignee(tokens) else {
            return faults.add(first.span(), Fault::Row(RowFault::NotANamedCell));
        };
        let column = renamed(column, hygiene);
        let ends_cell = |&at: &usize| {
            is_punct(rest.get(at), ',')
                && (at + 1 == rest.len() || assignee(&rest[at + 1..]).is_some())
        };
        let end = (0..rest.len()).find(ends_cell).unwrap_or(rest.len());
        let Some(extent) = Extent::over(&rest[..end]) else {
            return faults
                .add(&column.variable, Fault::Row(RowFault::NoValue { column: column.text }));
        };
        let at =
            columns.iter().position(|other| other.text == column.text).unwrap_or(columns.len());
        if at == columns.len() {
            columns.push(column.clone());
        }
        row.cells.resize(columns.len(), Cell::new(Value::Blank, row.extent));
        if !matches!(row.cells[at].value, Value::Blank) {
            faults.add(&column.variable, Fault::Row(RowFault::CellTwice { column: column.text }));
        }
        row.cells[at] = cell(&rest[..end], extent, faults);
        tokens = rest.get(end + 1..).unwrap_or_default();
    }
}
