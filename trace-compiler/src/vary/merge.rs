//! Makes one template of the expressions that stand at one place in several traces.

use proc_macro2::{Ident, Span};
use quote::ToTokens;
use syn::{Expr, Type};
use trace_runtime::replay::search::{ScalarKind, Sketch};

use super::examples::{element_type, examples, named, part_types};
use super::knowledge::Knowledge;
use super::piece::{Compound, HOLE, Lengths, ListStyle, Piece, Role, capitalized, piece};
use super::template::{Alternative, Template};

/// Values that the traces lack are made up no deeper, as a type may hold itself.
const MAX_DEPTH: usize = 5;

pub struct Merger<'a> {
    pub knowledge: &'a Knowledge<'a>,
    pub lengths: Lengths,
}

/// What the pieces of one alternative have in common.
#[derive(PartialEq)]
enum Head {
    Scalar(ScalarKind),
    List(ListStyle),
    Compound(Vec<String>),
}

fn head(piece: &Piece) -> Head {
    match piece {
        Piece::Scalar { kind, .. } => Head::Scalar(*kind),
        Piece::List(style, _) => Head::List(*style),
        Piece::Compound(it) => Head::Compound(it.text.clone()),
    }
}

fn name(piece: &Piece) -> Option<&String> {
    match piece {
        Piece::Compound(Compound { role: Role::Named(name), .. }) => Some(name),
        _ => None,
    }
}

impl Merger<'_> {
    /// Gives a sketch for each of `exprs`. `None` if there are none, and the type suggests none.
    pub fn merge(
        &self,
        exprs: &[&Expr],
        ty: Option<&Type>,
        depth: usize,
    ) -> Option<(Template, Vec<Sketch>)> {
        let has_fixed_length = matches!(ty, Some(Type::Array(_)))
            || matches!(ty, Some(Type::Reference(it)) if matches!(*it.elem, Type::Array(_)));
        let lengths = if has_fixed_length { Lengths::Growable } else { self.lengths };
        let mut pieces: Vec<_> = exprs.iter().map(|expr| piece(expr, lengths)).collect();
        if depth < MAX_DEPTH {
            let lacking = self.lacking(&pieces, exprs, ty);
            pieces.extend(lacking);
        }

        let mut groups: Vec<(Head, Vec<usize>)> = Vec::new();
        for (at, head) in pieces.iter().map(head).enumerate() {
            match groups.iter_mut().find(|group| group.0 == head) {
                Some(group) => group.1.push(at),
                None => groups.push((head, vec![at])),
            }
        }
        let (mut alternatives, mut sketches) = (Vec::new(), vec![Sketch::Scalar(0); pieces.len()]);
        for (chosen, (_, members)) in groups.iter().enumerate() {
            let (template, own) =
                self.merge_alike(&Vec::from_iter(members.iter().map(|&at| &pieces[at])), ty, depth);
            if groups.len() == 1 {
                return Some((template, own.into_iter().take(exprs.len()).collect()));
            }
            for (&at, sketch) in members.iter().zip(own) {
                sketches[at] = match sketch {
                    Sketch::Choice(_, parts) => Sketch::Choice(chosen, parts),
                    leaf => Sketch::Choice(chosen, vec![leaf]),
                };
            }
            alternatives.push(match template {
                Template::Choice(mut only) => only.remove(0),
                leaf => {
                    let code = Ident::new(HOLE, Span::call_site()).into_token_stream();
                    Alternative {
                        text: vec![String::new(); 2],
                        code,
                        parts: vec![leaf],
                        role: Role::Other,
                    }
                }
            });
        }
        sketches.truncate(exprs.len());
        (!alternatives.is_empty()).then_some((Template::Choice(alternatives), sketches))
    }

    /// The variants that no trace has at this place, or any value if nothing varies there.
    fn lacking(&self, pieces: &[Piece], exprs: &[&Expr], ty: Option<&Type>) -> Vec<Piece> {
        let owner = exprs.iter().find_map(|expr| owner_of_variant(expr));
        let guessed = match pieces.iter().find_map(name).map(String::as_str) {
            Some("true" | "false") => Some(syn::parse_quote!(bool)),
            Some("Some") => Some(syn::parse_quote!(Option<_>)),
            _ => owner.as_ref().map(|path| syn::parse_quote!(#path)),
        };
        let ty = guessed
            .as_ref()
            .filter(|it| ty.is_none() || owner.is_some() && named(it).is_some())
            .or(ty);
        let mut made = ty
            .map_or(Vec::new(), |ty| examples(ty, owner.as_ref(), self.knowledge.surroundings, 0));
        if let Some(owner) = owner.filter(|_| made.is_empty()) {
            // An enum from elsewhere has the variants that the code names.
            let prefix = format!("{}::", owner.to_token_stream().to_string().replace(' ', ""));
            let paths = self.knowledge.paths.values().filter(|path| path.starts_with(&prefix));
            let are_units = exprs.iter().all(|expr| matches!(expr, Expr::Path(_)));
            made.extend(paths.filter(|_| are_units).filter_map(|path| syn::parse_str(path).ok()));
        }
        let is_constant = |it: &Piece| matches!(it, Piece::Compound(it) if it.parts.is_empty() && !it.text[0].chars().all(|it| it.is_lowercase() || it == '_' || it.is_numeric()));
        let made = made.iter().map(|expr| piece(expr, self.lengths));
        let is_new = |new: &Piece| match name(new) {
            Some(variant) => !pieces.iter().any(|it| name(it) == Some(variant)),
            None => pieces.iter().all(is_constant),
        };
        made.filter(is_new).collect()
    }

    fn merge_alike(
        &self,
        pieces: &[&Piece],
        ty: Option<&Type>,
        depth: usize,
    ) -> (Template, Vec<Sketch>) {
        let parts = |piece: &Piece| match piece {
            Piece::Scalar { .. } => Vec::new(),
            Piece::List(_, parts) | Piece::Compound(Compound { parts, .. }) => parts.clone(),
        };
        let parts: Vec<Vec<Expr>> = pieces.iter().map(|it| parts(it)).collect();
        match pieces[0] {
            Piece::Scalar { kind, literal, .. } => {
                let values = pieces.iter().filter_map(|it| {
                    if let Piece::Scalar { value, .. } = it { Some(*value) } else { None }
                });
                let mut seen = Vec::new();
                values
                    .clone()
                    .for_each(|value| seen.extend((!seen.contains(&value)).then_some(value)));
                let typed = pieces.iter().find_map(|it| match it {
                    Piece::Scalar { literal, .. } if !literal.suffix().is_empty() => Some(literal),
                    _ => None,
                });
                let literal = typed.unwrap_or(literal).clone();
                (
                    Template::Scalar { kind: *kind, literal, seen },
                    values.map(Sketch::Scalar).collect(),
                )
            }
            Piece::List(style, _) => {
                let filler: Option<Expr> = match style {
                    ListStyle::Text => Some(syn::parse_quote!('a')),
                    ListStyle::Bytes => Some(syn::parse_quote!(b'a')),
                    _ => None,
                };
                let mut elements: Vec<_> = parts.iter().flatten().collect();
                elements.extend(filler.as_ref().filter(|_| elements.is_empty()));
                let ty = ty.filter(|_| filler.is_none()).and_then(element_type);
                let Some((element, sketches)) = self.merge(&elements, ty.as_ref(), depth + 1)
                else {
                    let text = style.around(&[]);
                    let empty = Alternative {
                        code: text.parse().unwrap_or_default(),
                        text: vec![text],
                        parts: Vec::new(),
                        role: Role::Other,
                    };
                    return (
                        Template::Choice(vec![empty]),
                        vec![Sketch::Choice(0, Vec::new()); pieces.len()],
                    );
                };
                let mut sketches = sketches.into_iter();
                let lists =
                    parts.iter().map(|it| Sketch::List(sketches.by_ref().take(it.len()).collect()));
                (Template::List(*style, element.into()), lists.collect())
            }
            Piece::Compound(compound) => {
                let types = part_types(compound, ty, self.knowledge.surroundings);
                let (mut templates, mut sketches) = (Vec::new(), vec![Vec::new(); pieces.len()]);
                for at in 0..compound.parts.len() {
                    let exprs = Vec::from_iter(parts.iter().map(|parts| &parts[at]));
                    let merged =
                        self.merge(&exprs, types.get(at).and_then(Option::as_ref), depth + 1);
                    let (template, column) = merged.expect("each piece has this part");
                    templates.push(template);
                    sketches.iter_mut().zip(column).for_each(|(row, sketch)| row.push(sketch));
                }
                let (text, code, role) =
                    (compound.text.clone(), compound.code.clone(), compound.role.clone());
                let template =
                    Template::Choice(vec![Alternative { text, code, parts: templates, role }]);
                (template, sketches.into_iter().map(|parts| Sketch::Choice(0, parts)).collect())
            }
        }
    }
}

/// `Event` for `Event::Close` or `Event::Key(1)`.
fn owner_of_variant(expr: &Expr) -> Option<syn::Path> {
    let mut path = match expr {
        Expr::Path(it) => it.path.clone(),
        Expr::Struct(it) => it.path.clone(),
        Expr::Call(it) => return owner_of_variant(&it.func),
        _ => return None,
    };
    let is_variant = |name: &String| name.len() == 1 || name.contains(char::is_lowercase);
    capitalized(&path).filter(is_variant)?;
    path.segments.pop();
    path.segments.pop_punct();
    capitalized(&path).filter(|name| !["Option", "Result"].contains(&&**name)).map(|_| path)
}
