//! Turns the `Debug` text of a result into a cell, in the manner of the cells that the traces have.

use syn::{Expr, Lit, Type};
use trace_runtime::replay::search::ScalarKind;

use super::call::TraceCall;
use super::examples::{INTEGERS, element_type, named, part_types};
use super::knowledge::{Knowledge, Surroundings};
use super::piece::{Compound, Lengths, ListStyle, Piece, Role, piece};
use super::template::{byte_string, interleave, scalar};
use crate::resolve::program::{Place, Program};
use crate::syntax::tokens::{names_in, text};
use crate::syntax::{Declaration, RowHead, Source, Trace, Value};

/// The names that any crate can use, and the types whose `==` it can count on.
const PRELUDE: &[&str] = &["Some", "None", "Ok", "Err", "true", "false"];
const COMPARABLE: &[&str] = &[
    "bool", "char", "f32", "f64", "str", "String", "Vec", "Option", "Result", "Ordering", "static",
];

pub struct Speller<'a> {
    source: &'a Source,
    knowledge: Knowledge<'a>,
}

impl<'a> Speller<'a> {
    pub fn new(program: &Program<'a>, surroundings: &'a dyn Surroundings) -> Self {
        Speller { source: program.source, knowledge: Knowledge::new(program, surroundings) }
    }

    /// `None` where it is not sure to compile.
    pub fn result(&self, debug: &str) -> Option<String> {
        let sig = &self.source.function.sig;
        let is_direct = |trace| TraceCall::new(trace, &sig.ident).is_some_and(|it| !it.is_wrapped);
        let stated = self.source.traces.iter().filter(|it| it.expected.is_some() && is_direct(it));
        let syn::ReturnType::Type(_, ty) = &sig.output else { return None };
        self.whole(
            debug,
            stated.filter_map(|it| syn::parse2(it.expected.clone()?).ok()).collect(),
            ty,
        )
    }

    /// For what follows the arrow of a row. `debug` is a list if the operation has a sink.
    pub fn output(&self, operation: &Declaration, debug: &str) -> Option<String> {
        let (ty, stated) = (operation.output.as_ref()?, self.stated_outputs(operation));
        if !operation.has_sink {
            return self.whole(debug, stated, ty);
        }
        let list: syn::ExprArray = syn::parse_str(debug).ok()?;
        let values = list.elems.iter().map(|value| self.whole(&text(value), stated.clone(), ty));
        Some(ListStyle::Array.around(&values.collect::<Option<Vec<_>>>()?))
    }

    /// The same from the text of each value, with `_` for what is not sure to compile.
    pub fn outputs(&self, operation: &Declaration, debugs: &[Option<String>]) -> String {
        let (ty, stated) = (operation.output.as_ref(), self.stated_outputs(operation));
        let value = |debug: &Option<String>| self.whole(debug.as_ref()?, stated.clone(), ty?);
        let mut values = debugs.iter().map(|it| value(it).unwrap_or("_".to_owned()));
        match operation.has_sink {
            true => ListStyle::Array.around(&values.collect::<Vec<_>>()),
            false => values.next().unwrap_or("_".to_owned()),
        }
    }

    /// The single values that rows give for outputs of the same type as those of `operation`.
    fn stated_outputs(&self, operation: &Declaration) -> Vec<Expr> {
        let operations = self.source.operations.iter();
        let alike: Vec<_> =
            operations.filter(|it| text(&it.output) == text(&operation.output)).collect();
        let mut seen = std::collections::BTreeSet::new();
        let rows = self.source.traces.iter().flat_map(|trace| &trace.rows);
        let rows = rows.filter(|row| {
            matches!(&row.step, RowHead::Named(state) if alike.iter().any(|it| it.name == state.name))
        });
        let cells = rows.flat_map(|row| row.list.as_deref().unwrap_or(row.output.as_slice()));
        let stated = cells.filter_map(|cell| match &cell.value {
            Value::Is(tokens, text) if seen.insert(text) => syn::parse2(tokens.clone()).ok(),
            _ => None,
        });
        stated.collect()
    }

    /// For what follows the arrow of `trace`, whose call may do more than run the program.
    pub fn expected(&self, trace: &Trace, debug: &str) -> Option<String> {
        match TraceCall::new(trace, &self.source.function.sig.ident) {
            Some(call) if !call.is_wrapped => self.result(debug),
            _ => self.like(debug, &[syn::parse2(trace.expected.clone()?).ok()?]),
        }
    }

    /// For a cell in the column of `place`.
    pub fn cell(&self, program: &Program<'_>, place: usize, debug: &str) -> Option<String> {
        let Place { variable, column } = &program.places[place];
        let mut seen = std::collections::BTreeSet::new();
        let cells = self.source.traces.iter().flat_map(|trace| {
            let at = trace.columns.iter().position(|it| it.text == column.text);
            trace.rows.iter().filter_map(move |row| row.cells.get(at?))
        });
        let stated = cells.filter_map(|cell| match &cell.value {
            Value::Is(tokens, text) if seen.insert(text) => syn::parse2(tokens.clone()).ok(),
            _ => None,
        });
        let (stated, variable) = (stated.collect::<Vec<_>>(), &program.variables[*variable]);
        match variable.pointee().or(variable.ty.as_ref()).filter(|_| column.fields.is_empty()) {
            Some(ty) => self.whole(debug, stated, ty),
            None => self.like(debug, &stated),
        }
    }

    /// With no type to go by, a number may be the `Debug` text of anything that `stated` builds.
    fn like(&self, debug: &str, stated: &[Expr]) -> Option<String> {
        let value = syn::parse_str(debug).ok()?;
        let is_scalar = |it: &Expr| matches!(piece(it, Lengths::All), Piece::Scalar { .. });
        let builds = |it: &Expr| matches!(it, Expr::Call(_) | Expr::Struct(_));
        let is_disguised =
            is_scalar(&value) && stated.iter().any(builds) && !stated.iter().any(is_scalar);
        self.spell(&value, stated, None, true).filter(|_| !is_disguised)
    }

    fn whole(&self, debug: &str, stated: Vec<Expr>, ty: &Type) -> Option<String> {
        let is_comparable =
            |name: &String| INTEGERS.contains(&&**name) || COMPARABLE.contains(&&**name);
        (!stated.is_empty() || names_in(ty).iter().all(is_comparable)).then_some(())?;
        self.spell(&syn::parse_str(debug).ok()?, &stated, Some(ty), true)
    }

    /// At the top, `==` lets the cell differ in type from the value.
    fn spell(
        &self,
        value: &Expr,
        stated: &[Expr],
        ty: Option<&Type>,
        is_top: bool,
    ) -> Option<String> {
        let type_name = ty.and_then(named).map(|it| it.0);
        if let Some(float) = self.not_finite(value, stated, type_name.as_deref()) {
            return Some(float);
        }
        let stated: Vec<_> = stated.iter().map(|it| piece(it, Lengths::All)).collect();
        match piece(value, Lengths::All) {
            Piece::Scalar { kind, value, literal } => {
                let like = stated.iter().find_map(|it| match it {
                    Piece::Scalar { kind: ScalarKind::Byte, literal, .. }
                        if (0..256).contains(&value) =>
                    {
                        Some((ScalarKind::Byte, literal))
                    }
                    Piece::Scalar { kind, literal, .. } => Some((*kind, literal)),
                    _ => None,
                });
                let is_primitive = type_name
                    .as_deref()
                    .is_none_or(|it| INTEGERS.contains(&it) || COMPARABLE.contains(&it));
                let (kind, literal) = like
                    .or((is_primitive && !matches!(ty, Some(Type::Reference(_))))
                        .then_some((kind, &literal)))?;
                Some(scalar(kind, literal, value))
            }
            Piece::List(ListStyle::Text, _) => {
                let is_text = |it: &Piece| matches!(it, Piece::List(ListStyle::Text, _));
                let wrapper = stated.iter().find_map(|it| match it {
                    Piece::Compound(Compound { text, parts, .. }) if matches!(&parts[..], [Expr::Lit(it)] if matches!(it.lit, Lit::Str(_))) => Some(text),
                    _ => None,
                });
                match (wrapper, type_name.as_deref()) {
                    _ if stated.iter().any(is_text) => Some(text(value)),
                    (Some(wrapper), _) => Some(interleave(wrapper, [text(value)])),
                    (_, Some("String")) if !is_top => {
                        Some(format!("String::from({})", text(value)))
                    }
                    _ => (type_name.as_deref() == Some("String")
                        || matches!(ty, Some(Type::Reference(_))))
                    .then(|| text(value)),
                }
            }
            Piece::List(_, items) => self.list(&items, &stated, ty, is_top),
            Piece::Compound(value) => self.compound(&value, &stated, ty),
        }
    }

    /// A float whose `Debug` text is no Rust. A quotient is of either type.
    fn not_finite(&self, value: &Expr, stated: &[Expr], ty: Option<&str>) -> Option<String> {
        let (constant, dividend) = match &*text(value).replace(' ', "") {
            "NaN" => ("NAN", 0.0),
            "inf" => ("INFINITY", 1.0),
            "-inf" => ("NEG_INFINITY", -1.0),
            _ => return None,
        };
        let is_float = |it: &Expr| {
            matches!(piece(it, Lengths::All), Piece::Scalar { kind: ScalarKind::Float, .. })
        };
        let is_stated = |ty: &&str| stated.iter().any(|it| text(it).starts_with(ty));
        match ["f32", "f64"].into_iter().find(|it| ty == Some(it) || is_stated(it)) {
            Some(ty) => Some(format!("{ty}::{constant}")),
            None => stated.iter().any(is_float).then(|| format!("{dividend:?} / 0.0")),
        }
    }

    fn list(
        &self,
        items: &[Expr],
        stated: &[Piece],
        ty: Option<&Type>,
        is_top: bool,
    ) -> Option<String> {
        let lists = stated.iter().filter_map(|it| {
            if let Piece::List(style, items) = it { Some((*style, items)) } else { None }
        });
        let by_type = match ty {
            Some(Type::Reference(_)) if !is_top => Some(ListStyle::Slice),
            Some(Type::Path(_)) if !is_top => {
                Some(ListStyle::Vec).filter(|_| ty.and_then(named).is_some_and(|it| it.0 == "Vec"))
            }
            _ => ty.and_then(element_type).map(|_| ListStyle::Array),
        };
        let style = lists.clone().map(|it| it.0).next().or(by_type)?;
        if style == ListStyle::Bytes {
            return items
                .iter()
                .map(|it| text(it).parse().ok())
                .collect::<Option<Vec<u8>>>()
                .map(|it| byte_string(&it));
        }
        let (stated, ty) =
            (Vec::from_iter(lists.flat_map(|it| it.1).cloned()), ty.and_then(element_type));
        let items = items.iter().map(|item| self.spell(item, &stated, ty.as_ref(), false));
        Some(style.around(&items.collect::<Option<Vec<_>>>()?))
    }

    fn compound(&self, value: &Compound, stated: &[Piece], ty: Option<&Type>) -> Option<String> {
        let compounds = stated
            .iter()
            .filter_map(|it| if let Piece::Compound(it) = it { Some(it) } else { None });
        let alike: Vec<_> = compounds
            .clone()
            .filter(|it| it.role == value.role && it.text[1..] == value.text[1..])
            .collect();
        let mut text = alike.first().map_or(value.text.clone(), |it| it.text.clone());
        match &value.role {
            Role::Tuple => {}
            Role::Named(name) if !alike.is_empty() || PRELUDE.contains(&&**name) => {}
            Role::Named(name) => {
                let owner = ty.and_then(named).map(|it| it.0);
                let is_variant =
                    |owner: &String| match self.knowledge.surroundings.definition(owner) {
                        Some(syn::Item::Enum(it)) => it.variants.iter().any(|it| it.ident == name),
                        _ => owner == "Ordering",
                    };
                let qualified = ty
                    .filter(|_| owner.as_ref().is_some_and(is_variant))
                    .map(|ty| format!("{}::{name}", self::text(ty).replace(' ', "")));
                let path = self
                    .knowledge
                    .paths
                    .get(name)
                    .cloned()
                    .or(qualified)
                    .filter(|it| !it.contains('<'))?;
                text[0].replace_range(..name.len(), &path);
            }
            _ => return None,
        }
        let types = part_types(value, ty, self.knowledge.surroundings);
        let parts = value.parts.iter().enumerate().map(|(at, part)| {
            let stated = Vec::from_iter(alike.iter().map(|it| it.parts[at].clone()));
            self.spell(part, &stated, types.get(at).and_then(Option::as_ref), false)
        });
        Some(interleave(&text, parts.collect::<Option<Vec<_>>>()?))
    }
}
