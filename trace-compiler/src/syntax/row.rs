//! The rows of a trace, in both styles.

use proc_macro2::{Spacing, TokenStream, TokenTree};
use syn::parse::{ParseStream, Parser};
use syn::punctuated::Punctuated;
use syn::{Expr, Ident, Token};

use super::trace::Chunk;
use super::{row_io, split_state_name};
use crate::errors::{Errors, count};
use crate::syntax::tokens::{Extent, docs, is_punct, name_of, stream, text};
use crate::syntax::{Cell, Column, Row, RowHead, Value};

const FORMS: &str = "a row is `op;`, `op x = 1, y = 2;` or `..;`, or under a header `op | 1 | 2;`";

pub fn rows(chunks: &[Chunk<'_>], errors: &mut Errors) -> (Vec<Column>, Vec<Row>) {
    let header = chunks.first().filter(|chunk| is_punct(chunk.tokens.first(), '|'));
    let before = errors.len();
    let mut columns = header.map(|chunk| self::header(chunk, errors)).unwrap_or_default();
    let mut rows = Vec::new();
    if errors.len() > before {
        return (columns, rows);
    }
    for chunk in &chunks[usize::from(header.is_some())..] {
        let Some((mut row, rest)) = head(chunk, errors) else { continue };
        let rest = row_io::parse(&mut row, rest, errors);
        match rest.first() {
            None => {}
            Some(_) if matches!(row.step, RowHead::Gap) => {
                if let Some(cell) = rest.iter().find(|token| !is_punct(Some(token), '|')) {
                    errors.add(
                        cell.span(),
                        "a gap has no cells",
                        "write `..;`, and the next row after it",
                    );
                }
            }
            Some(_) if header.is_some() => row.cells = table_cells(chunk, rest, &columns, errors),
            Some(bar) if is_punct(Some(bar), '|') => {
                let help = "name the columns straight after the call, as in `| x | y ;`";
                errors.add(chunk.extent, "this is a table row, but the trace has no header", help);
                break;
            }
            Some(_) => named_cells(&mut row, rest, &mut columns, errors),
        }
        rows.push(row);
    }
    for row in rows.iter_mut().filter(|row| !matches!(row.step, RowHead::Gap)) {
        row.cells.resize(columns.len(), Cell { value: Value::Blank, extent: row.extent });
    }
    row_io::finish(&mut columns, &mut rows, errors);
    (columns, rows)
}

/// The row without its cells, and their tokens.
fn head<'a>(chunk: &Chunk<'a>, errors: &mut Errors) -> Option<(Row, &'a [TokenTree])> {
    let dots = chunk.tokens.iter().take_while(|token| is_punct(Some(token), '.')).count();
    let (step, extent, rest) = match split_state_name(chunk.tokens) {
        Some((name, rest)) if name.text() == "_" => (RowHead::Unnamed, name.extent, rest),
        Some((name, rest)) => (RowHead::Named(name.clone()), name.extent, rest),
        None if dots == 2 || dots == 3 => {
            (RowHead::Gap, Extent::over(&chunk.tokens[..dots])?, &chunk.tokens[dots..])
        }
        None if is_punct(chunk.tokens.first(), '|') => {
            let help = "a row begins with its operation; a header stands straight after the call";
            errors.add(chunk.extent, "this row names no operation", help);
            return None;
        }
        None => {
            errors.add(chunk.extent, "expected a row", FORMS);
            return None;
        }
    };
    let mut by = None;
    for attr in chunk.attrs.iter().filter(|attr| !attr.path().is_ident("doc")) {
        let names = attr.parse_args_with(Punctuated::<Ident, Token![,]>::parse_terminated);
        let (message, help) = match names {
            _ if !attr.path().is_ident("by") => {
                ("a row cannot have this attribute", "a row may have doc comments and `#[by(..)]`")
            }
            _ if matches!(step, RowHead::Gap) => {
                ("a gap cannot have `#[by]`", "put it on the row that the step leads into")
            }
            _ if by.is_some() => ("this row has `#[by]` twice", "list all the predicates in one"),
            Err(_) => ("`#[by]` takes the names of predicates", "write `#[by(p, q)]`"),
            Ok(names) => {
                by = Some(names.into_iter().collect());
                continue;
            }
        };
        errors.add(Extent::of(attr), message, help);
    }
    let doc = docs(&chunk.attrs);
    Some((Row { doc, step, extent, input: None, output: None, by, cells: Vec::new() }, rest))
}

fn header(chunk: &Chunk<'_>, errors: &mut Errors) -> Vec<Column> {
    let mut columns: Vec<Column> = Vec::new();
    for (tokens, at) in between_bars(chunk, chunk.tokens) {
        match column(tokens) {
            Some((column, [])) if columns.iter().any(|other| other.text == column.text) => {
                errors.add(at, format!("the header has `{}` twice", column.text), "remove one");
            }
            Some((column, [])) => columns.push(column),
            _ => errors.add(
                at,
                "expected a variable or a field path as the name of this column",
                "a header is `| x | self.len ;`, with no `|` at its end",
            ),
        }
    }
    columns
}

/// Reads `name.field.field`, and gives the tokens after it.
fn column(tokens: &[TokenTree]) -> Option<(Column, &[TokenTree])> {
    let TokenTree::Ident(variable) = tokens.first()? else { return None };
    let (mut text, mut end) = (name_of(variable), 1);
    while is_punct(tokens.get(end), '.') {
        text += &match tokens.get(end + 1)? {
            TokenTree::Ident(field) => format!(".{}", name_of(field)),
            TokenTree::Literal(index) => format!(".{index}"),
            _ => return None,
        };
        end += 2;
    }
    Some((
        Column { variable: variable.clone(), fields: stream(&tokens[1..end]), text },
        &tokens[end..],
    ))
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
    errors: &mut Errors,
) -> Vec<Cell> {
    if !is_punct(tokens.first(), '|') {
        let help = "under a header, a row is `op | 1 | 2;`; if a new row begins here, end the last with `;`";
        errors.add(tokens[0].span(), "expected `|` or `;` after the operation", help);
        return Vec::new();
    }
    let cells = between_bars(chunk, tokens);
    if cells.len() != columns.len() {
        let (has, wants) = (count(cells.len(), "cell"), count(columns.len(), "column"));
        let help = match cells.len() < columns.len() {
            true => "write one `|` for each column, and leave the cell blank where nothing changes",
            false => {
                "check that the row ends with `;`, and put a cell that contains `|` in parentheses"
            }
        };
        errors.add(chunk.extent, format!("this row has {has}, but the header has {wants}"), help);
        return Vec::new();
    }
    cells
        .into_iter()
        .map(|(tokens, extent)| Cell { value: value(tokens, errors), extent })
        .collect()
}

/// Reads `name =`, and gives the tokens after it.
pub fn assignee(tokens: &[TokenTree]) -> Option<(Column, &[TokenTree])> {
    match column(tokens)? {
        (column, [TokenTree::Punct(sign), rest @ ..]) if sign.as_char() == '=' => {
            let is_comparison = sign.spacing() == Spacing::Joint && is_punct(rest.first(), '=');
            (!is_comparison).then_some((column, rest))
        }
        _ => None,
    }
}

fn named_cells(
    row: &mut Row,
    mut tokens: &[TokenTree],
    columns: &mut Vec<Column>,
    errors: &mut Errors,
) {
    while let Some(first) = tokens.first() {
        let Some((column, rest)) = assignee(tokens) else {
            let help = format!("{FORMS}; if a new row begins here, end the last with `;`");
            return errors.add(first.span(), "expected `variable = value` or `;`", help);
        };
        let ends_cell = |&at: &usize| {
            is_punct(rest.get(at), ',')
                && (at + 1 == rest.len() || assignee(&rest[at + 1..]).is_some())
        };
        let end = (0..rest.len()).find(ends_cell).unwrap_or(rest.len());
        let Some(extent) = Extent::over(&rest[..end]) else {
            let help = "write the value after `=`, or `_` for any value";
            return errors.add(
                &column.variable,
                format!("`{}` has no value here", column.text),
                help,
            );
        };
        let at =
            columns.iter().position(|other| other.text == column.text).unwrap_or(columns.len());
        if at == columns.len() {
            columns.push(column.clone());
        }
        row.cells.resize(columns.len(), Cell { value: Value::Blank, extent: row.extent });
        if !matches!(row.cells[at].value, Value::Blank) {
            errors.add(
                &column.variable,
                format!("this row gives `{}` twice", column.text),
                "remove one",
            );
        }
        row.cells[at] = Cell { value: value(&rest[..end], errors), extent };
        tokens = rest.get(end + 1..).unwrap_or_default();
    }
}

pub fn value(tokens: &[TokenTree], errors: &mut Errors) -> Value {
    match tokens {
        [] => Value::Blank,
        [TokenTree::Ident(ident)] if ident == "_" => Value::Any,
        // Most cells are one token, and large traces have many.
        [TokenTree::Ident(name)] if name.to_string().starts_with(char::is_uppercase) => {
            Value::Is(stream(tokens), name.to_string())
        }
        [only @ TokenTree::Literal(_)] => Value::Is(only.clone().into(), only.to_string()),
        _ => {
            let expr = stream(tokens);
            let leftover =
                |input: ParseStream<'_>| input.parse::<Expr>().and(input.parse::<TokenStream>());
            match leftover.parse2(expr.clone()).map(|rest| rest.into_iter().next()) {
                Ok(None) => {}
                Ok(Some(extra)) => {
                    let help =
                        "end a row with `;`, and separate its cells by `,` or, in a table, by `|`";
                    errors.add(
                        extra.span(),
                        format!("expected `;` or the next cell before `{extra}`"),
                        help,
                    );
                }
                Err(_) => {
                    let help = "a value is one Rust expression, or `_` for any value";
                    errors.add(Extent::of(&expr), "this is not an expression", help);
                }
            }
            let text = text(&expr);
            Value::Is(expr, text)
        }
    }
}
