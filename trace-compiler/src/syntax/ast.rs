//! What the user wrote, with names not yet looked up.

use std::collections::BTreeMap;

use proc_macro2::{Ident, Span, TokenStream};
use syn::{
    Attribute, Block, Expr, ExprPath, ItemImpl, ItemMod, ItemTrait, Meta, Pat, ReturnType,
    Signature, Stmt, Type, Visibility,
};

use super::about::About;
use super::tokens::{Extent, as_written, name_of, text};

#[derive(Clone, Default)]
pub struct Options {
    /// `check = "test"`
    pub in_tests: Option<Span>,
    pub max_states: Option<(usize, Extent)>,
    pub machine: Option<Machine>,
    pub inspect: Option<Extent>,
    /// `doc = false`
    pub omits_docs: bool,
    pub requires: Option<Expr>,
    pub is_strict: bool,
    pub reference: Option<ExprPath>,
    /// `explore = …`
    pub explores: Option<bool>,
    /// `crate = …`
    pub facade: Option<syn::Path>,
    pub fingerprint: Option<Fingerprint>,
}

#[derive(Clone)]
pub struct Machine {
    pub name: Option<Ident>,
    pub extent: Extent,
}

#[derive(Clone, Copy)]
pub struct Fingerprint {
    /// The user's own, which is 0 unless it is written.
    pub version: u32,
    pub extent: Extent,
}

pub struct Source {
    pub options: Options,
    pub function: Function,
    pub module: Option<Module>,
    pub operations: Vec<Declaration>,
    pub predicates: Vec<Declaration>,
    pub flow: Vec<Line>,
    pub traces: Vec<Trace>,
    /// Whether a trace was left out, as it could not be read.
    pub lacks_traces: bool,
    /// Whether a line of the flow was.
    pub lacks_flow: bool,
}

#[derive(Clone)]
pub struct Function {
    pub attrs: Vec<Attribute>,
    pub vis: Visibility,
    pub sig: Signature,
    pub braces: Span,
    /// The `let`s and items of the body, in order.
    pub prelude: Vec<Stmt>,
    /// How many of those, at the end, were moved here from operations and predicates.
    pub hoisted: usize,
    pub result: Option<Expr>,
    /// A stand-in for what each operation hands out, so that it can be a column.
    pub outputs: Vec<Variable>,
    pub serde: SerdeOptions,
}

/// What `#[serde(..)]` says of the inside of a machine.
#[derive(Clone, Default)]
pub struct SerdeOptions {
    /// From `#[serde(paused(..))]`.
    pub of_pauses: Vec<Meta>,
    pub of_variables: BTreeMap<String, Vec<Meta>>,
}

impl SerdeOptions {
    pub fn of(&self, variable: &Variable) -> &[Meta] {
        self.of_variables.get(&name_of(&variable.name)).map_or(&[], Vec::as_slice)
    }
}

/// What stands around the function in the module form.
pub struct Module {
    /// Holds the items that pass through.
    pub shell: ItemMod,
    /// The function's `impl` without it, and its position there.
    pub owner: Option<(ItemImpl, usize)>,
    /// The trait that provides the function, without it. `owner` then stands for all its `impl`s.
    pub provider: Option<ItemTrait>,
}

/// An operation or a predicate.
pub struct Declaration {
    pub name: Ident,
    pub doc: String,
    /// Lint levels, which go with the body.
    pub attrs: Vec<Attribute>,
    /// For an operation with an input, it begins by binding the parameter to `__input`.
    pub body: Block,
    pub input: Option<Type>,
    pub output: Option<Type>,
    /// Whether it hands out any number of `output`s. Its body then binds a parameter to `__sink`.
    pub has_sink: bool,
    /// Whether its signature is as it should be.
    pub is_sound: bool,
}

/// `op`, `op@label`, `start`, `end` or a named decision.
#[derive(Clone)]
pub struct StateName {
    pub name: Ident,
    pub label: Option<String>,
    pub extent: Extent,
}

pub enum Line {
    /// `a | b -> c if condition;`
    Edge {
        from: Vec<StateName>,
        to: StateName,
        condition: Expr,
    },
    /// `a | b -> tree;`
    Tree {
        from: Vec<StateName>,
        tree: WrittenDecision,
    },
    /// `a | b -> _;`
    Infer {
        from: Vec<StateName>,
    },
    /// `_ -> state;`, or with no state `_ -> self;`
    Default {
        at: Extent,
        to: Option<StateName>,
    },
    /// `let name = tree;`
    Let {
        name: Ident,
        tree: WrittenDecision,
    },
    Unwitnessed {
        from: Vec<StateName>,
        to: StateName,
        reason: String,
    },
}

pub enum WrittenDecision {
    Leaf(StateName),
    If(Box<Expr>, Box<WrittenDecision>, Box<WrittenDecision>),
    Match(Box<Expr>, Vec<(Pat, Option<Expr>, WrittenDecision)>),
}

pub struct Trace {
    /// From `trace` to its closing brace.
    pub extent: Extent,
    pub doc: String,
    pub set_up: Vec<Stmt>,
    pub call: TokenStream,
    pub call_extent: Extent,
    /// `None` for any result.
    pub expected: Option<TokenStream>,
    pub expected_about: Option<About>,
    pub expected_extent: Extent,
    /// Whether it stops with a machine waiting.
    pub pauses: bool,
    pub columns: Vec<Column>,
    pub rows: Vec<Row>,
}

/// A variable, or a path to one of its fields.
#[derive(Clone)]
pub struct Column {
    pub variable: Ident,
    /// `.field.field`
    pub fields: TokenStream,
    pub text: String,
}

pub struct Row {
    pub doc: String,
    pub step: RowHead,
    pub extent: Extent,
    pub input: Option<Input>,
    /// It is among the cells too.
    pub output: Option<Cell>,
    /// The values in `output`, if that is a list for an operation with a sink. They are compared in
    /// its place.
    pub list: Option<Vec<Cell>>,
    /// The predicates of `#[by(..)]`.
    pub by: Option<Vec<Ident>>,
    /// One for each column, or none in a gap.
    pub cells: Vec<Cell>,
}

pub enum Input {
    Value(TokenStream),
    /// `op(..)`
    Pause,
    /// `..(inputs) -> outputs`. Its row is a gap.
    Message(Message),
}

pub struct Message {
    pub inputs: MessageList,
    /// `None` for any outputs.
    pub outputs: Option<MessageList>,
    /// Whether the outputs are written as bytes.
    pub expects_bytes: bool,
    /// All that follows the dots.
    pub written: TokenStream,
}

pub enum MessageList {
    Written(Vec<MessageItem>),
    /// One expression for all, such as a constant. Only a run tells how many there are.
    Computed(Box<MessageItem>),
}

/// One input or output of a message.
pub struct MessageItem {
    /// Those that may take it, or hand it out.
    pub operations: Vec<Ident>,
    /// Without the variant that wraps it where types differ.
    pub cell: Cell,
    pub written: String,
}

pub enum RowHead {
    Gap,
    /// `_`
    Unnamed,
    Named(StateName),
}

#[derive(Clone)]
pub struct Cell {
    pub value: Value,
    pub about: Option<About>,
    pub extent: Extent,
}

impl Cell {
    pub fn new(value: Value, extent: Extent) -> Self {
        Cell { value, about: None, extent }
    }

    pub fn written(&self) -> String {
        match (&self.value, &self.about) {
            (Value::Blank, _) => String::new(),
            (Value::Any, _) => "_".to_owned(),
            (_, Some(about)) => about.written.clone(),
            (Value::Is(tokens, _), None) => as_written(tokens),
        }
    }
}

#[derive(Clone)]
pub enum Value {
    Blank,
    Any,
    /// An expression, and its text.
    Is(TokenStream, String),
}

/// A parameter or a `let`.
#[derive(Clone)]
pub struct Variable {
    pub name: Ident,
    /// The type, where it is written in a way that can be repeated.
    pub ty: Option<Type>,
    pub is_parameter: bool,
    pub starts_assigned: bool,
}

impl Function {
    pub fn has_result(&self) -> bool {
        has_result(&self.sig)
    }
}

pub fn has_result(sig: &Signature) -> bool {
    matches!(&sig.output, ReturnType::Type(_, ty) if text(ty) != "()")
}

impl StateName {
    pub fn text(&self) -> String {
        match &self.label {
            Some(label) => format!("{}@{label}", self.name),
            None => self.name.to_string(),
        }
    }
}

/// How the name begins of the variable that stands for what an operation hands out.
const OUTPUT: &str = "__output_";

pub fn is_output(variable: &Ident) -> bool {
    variable.to_string().starts_with(OUTPUT)
}

pub fn output_variable(operation: &Ident) -> Ident {
    Ident::new(&format!("{OUTPUT}{}", name_of(operation)), operation.span())
}

impl Trace {
    /// The values that are written out for any of `operations`, in order.
    pub fn inputs_of(&self, operations: &[Ident]) -> Vec<&TokenStream> {
        self.rows.iter().flat_map(|row| row.inputs_of(operations)).collect()
    }

    /// The cells of a column. Those of an operation's outputs include what messages expect of it.
    pub fn cells_of(&self, column: usize) -> impl Iterator<Item = &Cell> {
        let variable = &self.columns[column].variable;
        self.rows.iter().flat_map(move |row| {
            let outputs =
                row.message().into_iter().flat_map(|it| &it.outputs).flat_map(MessageList::written);
            let own = outputs.filter(move |it| it.is_in_column(variable));
            let written = match row.list_in(variable) {
                Some(list) => list,
                None => row.cells.get(column..=column).unwrap_or_default(),
            };
            written.iter().chain(own.map(|it| &it.cell))
        })
    }

    /// The lists of its messages that are not written out.
    pub fn computed_lists(&self) -> impl Iterator<Item = &MessageItem> {
        self.rows
            .iter()
            .filter_map(Row::message)
            .flat_map(Message::lists)
            .filter_map(MessageList::computed)
    }

    pub fn has_message(&self) -> bool {
        self.rows.iter().any(|row| row.message().is_some())
    }
}

impl Row {
    pub fn message(&self) -> Option<&Message> {
        match &self.input {
            Some(Input::Message(message)) => Some(message),
            _ => None,
        }
    }

    /// Its list, if that stands in the column of `variable`.
    pub fn list_in(&self, variable: &Ident) -> Option<&[Cell]> {
        let RowHead::Named(state) = &self.step else { return None };
        self.list.as_deref().filter(|_| output_variable(&state.name) == *variable)
    }

    /// The values that it writes out for any of `operations`.
    pub fn inputs_of(&self, operations: &[Ident]) -> Vec<&TokenStream> {
        match (&self.step, &self.input) {
            (RowHead::Named(state), Some(Input::Value(value)))
                if operations.contains(&state.name) =>
            {
                vec![value]
            }
            (_, Some(Input::Message(message))) => {
                let items = message.inputs.written().iter();
                let own = items.filter(|it| it.operations.iter().any(|it| operations.contains(it)));
                own.filter_map(|it| it.cell.value.tokens()).collect()
            }
            _ => Vec::new(),
        }
    }

    /// Whether it is `..;`, which stands for any number of steps.
    pub fn is_plain_gap(&self) -> bool {
        matches!(self.step, RowHead::Gap) && self.input.is_none()
    }
}

impl Message {
    pub fn lists(&self) -> impl Iterator<Item = &MessageList> {
        [&self.inputs].into_iter().chain(&self.outputs)
    }
}

impl MessageList {
    pub fn written(&self) -> &[MessageItem] {
        if let MessageList::Written(items) = self { items } else { &[] }
    }

    pub fn computed(&self) -> Option<&MessageItem> {
        if let MessageList::Computed(all) = self { Some(all) } else { None }
    }

    pub fn items_mut(&mut self) -> &mut [MessageItem] {
        match self {
            MessageList::Written(items) => items,
            MessageList::Computed(all) => std::slice::from_mut(all),
        }
    }
}

impl MessageItem {
    pub fn is_in_column(&self, variable: &Ident) -> bool {
        self.operations.iter().any(|it| output_variable(it) == *variable)
    }
}

impl Value {
    pub fn tokens(&self) -> Option<&TokenStream> {
        if let Value::Is(tokens, _) = self { Some(tokens) } else { None }
    }
}

impl Declaration {
    pub fn expr(&self) -> Expr {
        Expr::Block(syn::ExprBlock { attrs: Vec::new(), label: None, block: self.body.clone() })
    }
}

impl Variable {
    pub fn is_output(&self) -> bool {
        is_output(&self.name)
    }

    /// Whether cells describe what it points to.
    pub fn pointee(&self) -> Option<&Type> {
        match &self.ty {
            Some(Type::Reference(reference)) if reference.mutability.is_some() => {
                Some(&reference.elem)
            }
            _ => None,
        }
    }

    /// Whether its type is `Copy` for all to see.
    pub fn is_plain(&self) -> bool {
        self.ty.as_ref().is_some_and(is_plain)
    }
}

pub fn is_plain(ty: &Type) -> bool {
    const PRIMITIVES: [&str; 16] = [
        "bool", "char", "f32", "f64", "i8", "i16", "i32", "i64", "i128", "isize", "u8", "u16",
        "u32", "u64", "u128", "usize",
    ];
    match ty {
        Type::Reference(reference) => reference.mutability.is_none(),
        Type::Tuple(tuple) => tuple.elems.iter().all(is_plain),
        Type::Array(array) => is_plain(&array.elem),
        Type::Path(path) => {
            path.path.get_ident().is_some_and(|name| PRIMITIVES.iter().any(|it| name == it))
        }
        _ => false,
    }
}

impl Source {
    /// Each type of input, with the operations that take it.
    pub fn channels(&self) -> Vec<(&Type, Vec<Ident>)> {
        let mut channels: Vec<(&Type, Vec<Ident>)> = Vec::new();
        for operation in &self.operations {
            let Some(ty) = &operation.input else { continue };
            match channels.iter_mut().find(|it| text(it.0) == text(ty)) {
                Some(channel) => channel.1.push(operation.name.clone()),
                None => channels.push((ty, vec![operation.name.clone()])),
            }
        }
        channels
    }

    /// The function's `impl`, where that is inside the annotated item.
    pub fn owner(&self) -> Option<&ItemImpl> {
        self.module.as_ref()?.owner.as_ref().map(|owner| &owner.0)
    }
}
