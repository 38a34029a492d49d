//! Code with places that vary.

use proc_macro2::TokenStream;
use syn::Lit;
use trace_runtime::replay::search::{ScalarKind, Sketch};

use super::piece::{ListStyle, Role};

#[derive(Clone)]
pub enum Template {
    Scalar {
        kind: ScalarKind,
        /// One that has stood here. It lends its type and its notation.
        literal: Lit,
        seen: Vec<i128>,
    },
    List(ListStyle, Box<Template>),
    Choice(Vec<Alternative>),
}

#[derive(Clone)]
pub struct Alternative {
    /// What is written before, between and after its parts.
    pub text: Vec<String>,
    /// With a [`HOLE`](super::piece::HOLE) for each part.
    pub code: TokenStream,
    pub parts: Vec<Template>,
    pub role: Role,
}

impl Alternative {
    /// Whether it takes a reference to a temporary, and if so whether that is mutable.
    pub fn borrows(&self) -> Option<bool> {
        match self.role {
            Role::Borrow { is_mutable } => Some(is_mutable),
            _ => None,
        }
    }
}

impl Template {
    pub fn varies(&self) -> bool {
        match self {
            Template::Choice(all) => {
                all.len() > 1 || all.iter().flat_map(|it| &it.parts).any(Self::varies)
            }
            _ => true,
        }
    }

    /// The code for one of its values, as a person would write it.
    pub fn write(&self, sketch: &Sketch) -> String {
        match (self, sketch) {
            (Template::Scalar { kind, literal, .. }, &Sketch::Scalar(value)) => {
                scalar(*kind, literal, value)
            }
            (Template::List(style, element), Sketch::List(items)) => {
                let scalars = items
                    .iter()
                    .filter_map(|it| if let Sketch::Scalar(it) = it { Some(*it) } else { None });
                match style {
                    ListStyle::Text => format!(
                        "{:?}",
                        String::from_iter(scalars.filter_map(|it| char::from_u32(it as u32)))
                    ),
                    ListStyle::Bytes => byte_string(&Vec::from_iter(scalars.map(|it| it as u8))),
                    _ => {
                        style.around(&Vec::from_iter(items.iter().map(|item| element.write(item))))
                    }
                }
            }
            (Template::Choice(all), Sketch::Choice(chosen, parts)) => {
                let Alternative { text, parts: templates, .. } = &all[*chosen];
                interleave(
                    text,
                    templates.iter().zip(parts).map(|(template, part)| template.write(part)),
                )
            }
            _ => unreachable!("a sketch has the form of its template"),
        }
    }
}

impl ListStyle {
    pub fn around(self, items: &[String]) -> String {
        let prefix = match self {
            ListStyle::Vec => "vec!",
            ListStyle::Slice => "&",
            ListStyle::MutableSlice => "&mut ",
            _ => "",
        };
        format!("{prefix}[{}]", items.join(", "))
    }
}

pub fn interleave(text: &[String], parts: impl IntoIterator<Item = String>) -> String {
    let mut parts = parts.into_iter();
    text.iter().map(|text| text.clone() + &parts.next().unwrap_or_default()).collect()
}

pub fn byte_string(bytes: &[u8]) -> String {
    format!("b\"{}\"", bytes.escape_ascii().to_string().replace("\\'", "'"))
}

pub fn scalar(kind: ScalarKind, literal: &Lit, value: i128) -> String {
    let suffix = literal.suffix();
    match (kind, literal) {
        (ScalarKind::Number, Lit::Int(it)) if value >= 0 && it.to_string().starts_with("0x") => {
            format!("{value:#04x}{suffix}")
        }
        (ScalarKind::Number, _) => format!("{value}{suffix}"),
        (ScalarKind::Float, _) => format!("{:?}{suffix}", f64::from_bits(value as u64)),
        (ScalarKind::Byte, _) if value == b'"'.into() => "b'\"'".to_owned(),
        (ScalarKind::Byte, _) => format!("b'{}'", (value as u8).escape_ascii()),
        (ScalarKind::Character, _) => {
            format!("{:?}", char::from_u32(value as u32).unwrap_or_default())
        }
    }
}
