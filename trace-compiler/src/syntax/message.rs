//! The row that gives a machine many inputs: `..(inputs) -> outputs`.
//!
//! A list that is written out is taken apart here, so later stages have a value for each input and a
//! cell for each output, as they do with ordinary rows.

use proc_macro2::{Delimiter, Ident, Literal, TokenTree};
use syn::{Lit, Type};

use super::ast::{Cell, Input, Message, MessageItem, MessageList, Row, Source, Value};
use super::cell::{assignee, cell};
use super::fault::{Fault, Faults, MessageFault, RowFault, Side};
use super::tokens::{
    Extent, as_group, as_written, is_punct, is_word, name_of, stream, text, trees, turbofish_depth,
};

/// A longer `[item; count]` is left to rustc, as one expression.
const MAX_REPEATS: usize = 10_000;

/// Reads it into `row`, if the dots are followed by inputs, and gives the tokens after it.
pub fn parse<'a>(
    row: &mut Row,
    tokens: &'a [TokenTree],
    source: &Source,
    faults: &mut Faults,
) -> &'a [TokenTree] {
    let Some(group) = as_group(tokens.first(), Delimiter::Parenthesis) else { return tokens };
    row.extent.last = group.span();
    let has_arrow = is_punct(tokens.get(1), '-') && is_punct(tokens.get(2), '>');
    let begins_cells = |&at: &usize| {
        !has_arrow
            || is_punct(tokens.get(at), '|')
            || is_punct(tokens.get(at), ',') && assignee(&tokens[at + 1..]).is_some()
    };
    let (own, rest) = tokens.split_at((1..tokens.len()).find(begins_cells).unwrap_or(tokens.len()));

    let before = faults.len();
    let inputs = Reader::new(source, Side::Input, faults).list(&trees(group.stream()), row.extent);
    if matches!(&inputs, MessageList::Written(it) if it.is_empty()) && faults.len() == before {
        faults.add(row.extent, fault(MessageFault::Empty));
    }
    let outputs = match own.get(3..) {
        Some([]) => {
            faults.add(own[2].span(), Fault::Row(RowFault::NoOutputValue));
            None
        }
        Some([any]) if is_word(Some(any), "_") => None,
        list => list.map(|list| Reader::new(source, Side::Output, faults).list(list, row.extent)),
    };
    let expects_bytes = own.iter().skip(3).any(|it| matches!(literal(it), Some(Lit::ByteStr(_))))
        || outputs.iter().flat_map(MessageList::written).any(|it| it.written.starts_with("b'"));
    row.input =
        Some(Input::Message(Message { inputs, outputs, expects_bytes, written: stream(own) }));
    rest
}

/// A message has no choice of where it begins and ends, or its outputs could be another row's.
pub fn check_neighbours(rows: &[Row], faults: &mut Faults) {
    for at in (0..rows.len()).filter(|&at| rows[at].message().is_some()) {
        let mut since_input = rows[..at].iter().rev().take_while(|row| row.input.is_none());
        if let Some(gap) = since_input.find(|row| row.is_plain_gap()) {
            faults.add(gap.extent, fault(MessageFault::AfterGap));
        } else if let Some(next) = rows.get(at + 1).filter(|row| row.input.is_none()) {
            return faults.add(next.extent, fault(MessageFault::NoInputAfter));
        }
    }
}

fn fault(fault: MessageFault) -> Fault {
    Fault::Row(RowFault::Message(fault))
}

struct Reader<'a> {
    side: Side,
    /// The operations that have an input, or those that have an output.
    operations: Vec<(&'a Ident, String)>,
    faults: &'a mut Faults,
}

impl<'a> Reader<'a> {
    fn new(source: &'a Source, side: Side, faults: &'a mut Faults) -> Self {
        let operations = source.operations.iter().filter_map(|it| {
            let ty: &Option<Type> = if side == Side::Input { &it.input } else { &it.output };
            Some((&it.name, text(ty.as_ref()?)))
        });
        Reader { side, operations: operations.collect(), faults }
    }

    /// It stops at the first fault, as the items of a string would all have the same.
    fn list(&mut self, list: &[TokenTree], row: Extent) -> MessageList {
        let (whole, before) = (Extent::over(list).unwrap_or(row), self.faults.len());
        let flaw = match elements(list).or(list.is_empty().then(Vec::new)) {
            Some(none) if none.is_empty() => return MessageList::Written(Vec::new()),
            _ if self.operations.is_empty() && self.side == Side::Input => {
                MessageFault::TakesNoInput
            }
            _ if self.operations.is_empty() => MessageFault::HandsOutNothing,
            Some(elements) => {
                let items = elements.iter().map_while(|tokens| {
                    self.item(tokens, Extent::over(tokens)?).filter(|_| self.faults.len() == before)
                });
                return MessageList::Written(items.collect());
            }
            None if self.is_mixed() => MessageFault::MixedAndComputed(self.side),
            None => match self.item(list, whole) {
                Some(all) if all.cell.about.is_none() => return MessageList::Computed(all.into()),
                _ => MessageFault::AboutInComputed,
            },
        };
        if self.faults.len() == before {
            self.faults.add(whole, fault(flaw));
        }
        MessageList::Written(Vec::new())
    }

    fn is_mixed(&self) -> bool {
        self.operations.iter().any(|it| it.1 != self.operations[0].1)
    }

    fn item(&mut self, tokens: &[TokenTree], extent: Extent) -> Option<MessageItem> {
        let Some((operations, value)) = self.unwrap(tokens) else {
            let example = self.operations[0].0.clone();
            self.faults.add(extent, fault(MessageFault::Unwrapped { side: self.side, example }));
            return None;
        };
        let cell = cell(&value, extent, self.faults);
        let flaw = match &cell {
            _ if self.side == Side::Output => None,
            Cell { about: Some(_), .. } => Some(RowFault::AboutInInput),
            Cell { value: Value::Any, .. } => Some(RowFault::NotAnExpression),
            _ => None,
        };
        if let Some(flaw) = flaw {
            self.faults.add(extent, Fault::Row(flaw));
        }
        let written = match tokens {
            [TokenTree::Literal(only)] => only.to_string(),
            _ => as_written(&stream(tokens)),
        };
        Some(MessageItem { operations, cell, written })
    }

    /// The operations that an item may belong to, and its value.
    fn unwrap(&self, tokens: &[TokenTree]) -> Option<(Vec<Ident>, Vec<TokenTree>)> {
        let those = |is_meant: &dyn Fn(&Ident, &str) -> bool| {
            let meant = self.operations.iter().filter(|it| is_meant(it.0, &it.1));
            Some(Vec::from_iter(meant.map(|it| it.0.clone()))).filter(|it| !it.is_empty())
        };
        let operations = match tokens {
            _ if !self.is_mixed() => those(&|_, _| true),
            [any] if is_word(Some(any), "_") => those(&|_, _| true),
            [only] => match literal(only)? {
                Lit::Byte(_) => those(&|_, ty| ty == "u8"),
                Lit::Char(_) => those(&|_, ty| ty == "char"),
                _ => None,
            },
            [path @ .., TokenTree::Ident(variant), value] => {
                let value = trees(as_group(Some(value), Delimiter::Parenthesis)?.stream());
                let suffix = if self.side == Side::Input { "Input" } else { "Output" };
                let owner = path.iter().rev().find(|it| !is_punct(Some(it), ':'));
                owner.is_none_or(|it| it.to_string().ends_with(suffix)).then_some(())?;
                let letters = |name: &Ident| name_of(name).replace('_', "").to_lowercase();
                let operations = those(&|name, _| letters(name) == letters(variant))?;
                return Some((operations, split(&value).filter(|it| it.len() == 1)?.pop()?));
            }
            _ => None,
        };
        Some((operations?, tokens.to_vec()))
    }
}

fn literal(token: &TokenTree) -> Option<Lit> {
    if let TokenTree::Literal(literal) = token { Some(Lit::new(literal.clone())) } else { None }
}

/// The tokens of each element, if this is a string or a list that is written out.
pub fn elements(list: &[TokenTree]) -> Option<Vec<Vec<TokenTree>>> {
    match list {
        [sign, rest @ ..] if is_punct(Some(sign), '&') || is_punct(Some(sign), '*') => {
            elements(rest)
        }
        [name, bang, rest @ ..] if is_word(Some(name), "vec") && is_punct(Some(bang), '!') => {
            elements(rest)
        }
        [tilde, rest @ ..] if is_punct(Some(tilde), '~') => {
            let marked = |it: Vec<TokenTree>| [vec![tilde.clone()], it].concat();
            Some(elements(rest)?.into_iter().map(marked).collect())
        }
        [TokenTree::Group(group)] => {
            let inside = trees(group.stream());
            match (group.delimiter(), &inside[..]) {
                (Delimiter::Bracket, [item @ .., sign, count]) if is_punct(Some(sign), ';') => {
                    let Lit::Int(count) = literal(count)? else { return None };
                    let count = count.base10_parse().ok().filter(|&it| it <= MAX_REPEATS)?;
                    (!item.is_empty()).then(|| vec![item.to_vec(); count])
                }
                (Delimiter::Bracket, _) if inside.iter().any(|it| is_punct(Some(it), ';')) => None,
                (Delimiter::Bracket, _) => split(&inside),
                (Delimiter::Brace, _) => None,
                _ => elements(&inside),
            }
        }
        [string] => {
            let literals: Vec<_> = match literal(string)? {
                Lit::ByteStr(it) => it.value().into_iter().map(Literal::byte_character).collect(),
                Lit::Str(it) => it.value().chars().map(Literal::character).collect(),
                _ => return None,
            };
            let placed = literals.into_iter().map(|mut literal| {
                literal.set_span(string.span());
                vec![literal.into()]
            });
            Some(placed.collect())
        }
        _ => None,
    }
}

/// What stands between the commas. `None` if nothing does somewhere.
fn split(tokens: &[TokenTree]) -> Option<Vec<Vec<TokenTree>>> {
    let (mut items, mut depth) = (vec![Vec::new()], 0);
    for (at, token) in tokens.iter().enumerate() {
        depth = turbofish_depth(tokens, at, depth);
        match depth == 0 && is_punct(Some(token), ',') {
            true => items.push(Vec::new()),
            false => items.last_mut()?.push(token.clone()),
        }
    }
    items.pop_if(|last| last.is_empty());
    items.iter().all(|it| !it.is_empty()).then_some(items)
}
