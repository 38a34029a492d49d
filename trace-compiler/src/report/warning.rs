//! Warnings and quick fixes, which stable Rust gives a macro no way to make.
//!
//! So they are printed in the format that the compiler was asked for. Cargo and editors take a line
//! of JSON for one of rustc's own. No lint level applies to it, so it never fails a build.

use std::collections::HashMap;
use std::fs;

use proc_macro2::Span;
use tinyjson::JsonValue;

use crate::invocation::invocation;
use crate::syntax::tokens::Extent;

pub struct Warning {
    pub at: Extent,
    /// The headline, and further lines.
    pub message: String,
    pub helps: Vec<String>,
    pub fix: Option<Fix>,
}

/// An edit that an editor offers, and that no tool makes unasked.
pub struct Fix {
    pub title: String,
    pub edit: Edit,
    pub text: String,
}

pub enum Edit {
    Replace(Extent),
    /// In the space between the first token and the last, which keeps its width if it can.
    Fill(Extent),
    Append(Extent),
    /// On lines of its own, indented like the line of the first token.
    InsertAfter(Extent),
}

/// A range of a source file. Lines and columns count from 1.
#[derive(Clone)]
struct SourceRange {
    file: String,
    source: String,
    start: (usize, usize),
    end: (usize, usize),
}

impl Warning {
    pub fn print(&self) {
        let (line, place) = (&invocation().line, SourceRange::of(self.at));
        let is_short = line.lists("--json", "diagnostic-short")
            || line.value("--error-format") == Some("short");
        let rendered =
            self.render(place.as_ref(), is_short, line.lists("--json", "diagnostic-rendered-ansi"));
        match line.value("--error-format") {
            Some("json") => {
                eprintln!("{}", self.json(place.as_ref(), rendered).stringify().unwrap_or_default())
            }
            _ => eprint!("{rendered}"),
        }
    }

    fn text(&self) -> String {
        self.helps.iter().fold(self.message.clone(), |text, help| format!("{text}\nhelp: {help}"))
    }

    fn render(&self, place: Option<&SourceRange>, is_short: bool, has_color: bool) -> String {
        let paint = |color: &str, text: &str| match has_color {
            true => format!("\x1b[1m\x1b[{color}m{text}\x1b[0m"),
            false => text.to_owned(),
        };
        let text =
            format!("{}: {}", paint("33", "warning"), self.text().replace('\n', "\n         "));
        let Some(place @ SourceRange { file, start: (line, column), end, .. }) = place else {
            return text + "\n\n";
        };
        if is_short {
            return format!("{file}:{line}:{column}: {text}\n");
        }
        let (code, margin) = (place.line(*line), " ".repeat(line.to_string().len()));
        let width =
            if end.0 == *line { end.1 } else { code.chars().count() + 1 }.saturating_sub(*column);
        let indent: String =
            code.chars().take(column - 1).map(|it| if it == '\t' { it } else { ' ' }).collect();
        let [arrow, bar, number] = ["-->", "|", &format!("{line} |")].map(|text| paint("94", text));
        let marks = paint("33", &"^".repeat(width.max(1)));
        format!(
            "{text}\n{margin}{arrow} {file}:{line}:{column}\n{margin} {bar}\n{number} {code}\n{margin} {bar} {indent}{marks}\n\n"
        )
    }

    fn json(&self, place: Option<&SourceRange>, rendered: String) -> JsonValue {
        let fix = self.fix.as_ref().and_then(Fix::json);
        let spans = Vec::from_iter(place.map(|place| place.json(None)));
        diagnostic("warning", &self.text(), spans, Vec::from_iter(fix), rendered.into())
    }
}

impl Fix {
    /// Offers it for an error. That has to be a `compile_error!` to fail the build, and can hold no
    /// edit. So the edit comes in a hint of its own, which has no text for a terminal.
    pub fn print(&self) {
        let (Edit::Replace(at) | Edit::Fill(at) | Edit::Append(at) | Edit::InsertAfter(at)) =
            self.edit;
        if invocation().line.value("--error-format") == Some("json")
            && let (Some(place), Some(fix)) = (SourceRange::of(at), self.json())
        {
            let hint = diagnostic(
                "help",
                &self.title,
                vec![place.json(None)],
                vec![fix],
                String::new().into(),
            );
            eprintln!("{}", hint.stringify().unwrap_or_default());
        }
    }

    fn json(&self) -> Option<JsonValue> {
        let (place, text) = self.apply()?;
        Some(diagnostic(
            "help",
            &self.title,
            vec![place.json(Some(text))],
            Vec::new(),
            JsonValue::Null,
        ))
    }

    /// What to replace, and with what.
    fn apply(&self) -> Option<(SourceRange, String)> {
        match self.edit {
            Edit::Replace(extent) => Some((SourceRange::of(extent)?, self.text.clone())),
            Edit::Fill(extent) => {
                let (first, last) =
                    (SourceRange::of(extent.first.into())?, SourceRange::of(extent.last.into())?);
                let end =
                    if last.start.0 == first.end.0 { last.start.max(first.end) } else { first.end };
                let text = format!("{:1$}", self.text, end.1 - first.end.1);
                Some((SourceRange { start: first.end, end, ..first }, text))
            }
            Edit::Append(extent) => {
                let place = SourceRange::of(extent)?;
                Some((SourceRange { start: place.end, ..place }, self.text.clone()))
            }
            Edit::InsertAfter(extent) => {
                let place = SourceRange::of(extent)?;
                let first = place.line(place.start.0);
                let indent = format!("\n{}", &first[..first.len() - first.trim_start().len()]);
                let text = format!("\n{}", self.text).replace('\n', &indent);
                Some((SourceRange { start: place.end, ..place }, text))
            }
        }
    }
}

impl SourceRange {
    fn of(extent: Extent) -> Option<Self> {
        let [first, last] = [extent.first, extent.last]
            .map(|it| proc_macro::is_available().then(|| Span::unwrap(it)));
        let (first, last) = (first?, last?.end());
        let start = (first.line(), first.column());
        let end = (last.line(), last.column()).max(start);
        Some(SourceRange {
            file: first.file(),
            source: fs::read_to_string(first.local_file()?).ok()?,
            start,
            end,
        })
    }

    fn line(&self, line: usize) -> &str {
        self.source.lines().nth(line - 1).unwrap_or_default()
    }

    fn offset(&self, (line, column): (usize, usize)) -> usize {
        let before = self.source.split_inclusive('\n').take(line - 1).map(str::len).sum::<usize>();
        before + self.line(line).chars().take(column - 1).map(char::len_utf8).sum::<usize>()
    }

    fn json(&self, replacement: Option<String>) -> JsonValue {
        let number = |it: usize| JsonValue::Number(it as f64);
        let lines = (self.start.0..=self.end.0).map(|line| {
            let text = self.line(line);
            let start = if line == self.start.0 { self.start.1 } else { 1 };
            let end = if line == self.end.0 { self.end.1 } else { text.chars().count() + 1 };
            object([
                ("text", text.to_owned().into()),
                ("highlight_start", number(start)),
                ("highlight_end", number(end)),
            ])
        });
        let applicability = replacement.as_ref().map(|_| "MaybeIncorrect".to_owned());
        object([
            ("file_name", self.file.clone().into()),
            ("byte_start", number(self.offset(self.start))),
            ("byte_end", number(self.offset(self.end))),
            ("line_start", number(self.start.0)),
            ("line_end", number(self.end.0)),
            ("column_start", number(self.start.1)),
            ("column_end", number(self.end.1)),
            ("is_primary", true.into()),
            ("text", lines.collect::<Vec<_>>().into()),
            ("label", JsonValue::Null),
            ("suggested_replacement", replacement.map_or(JsonValue::Null, Into::into)),
            ("suggestion_applicability", applicability.map_or(JsonValue::Null, Into::into)),
            ("expansion", JsonValue::Null),
        ])
    }
}

fn diagnostic(
    level: &str,
    message: &str,
    spans: Vec<JsonValue>,
    children: Vec<JsonValue>,
    rendered: JsonValue,
) -> JsonValue {
    object([
        ("$message_type", "diagnostic".to_owned().into()),
        ("message", message.to_owned().into()),
        ("code", JsonValue::Null),
        ("level", level.to_owned().into()),
        ("spans", spans.into()),
        ("children", children.into()),
        ("rendered", rendered),
    ])
}

fn object<const N: usize>(fields: [(&str, JsonValue); N]) -> JsonValue {
    HashMap::from(fields.map(|(name, value)| (name.to_owned(), value))).into()
}
