//! Starts a compiler, and reads what it says.

use std::collections::HashMap;
use std::fs;
use std::ops::Range;
use std::path::Path;
use std::process::{Command, Output};

use tinyjson::JsonValue;

use super::failure::ToolError;

/// The flags of every probe. A trace must hold with overflow checks, whatever the profile.
pub const PROBE_FLAGS: [&str; 5] = [
    "--error-format=json",
    "--cap-lints=allow",
    "-Coverflow-checks=on",
    "-Cdebuginfo=0",
    "-Cstrip=debuginfo",
];

#[derive(Clone)]
pub struct RustcError {
    /// Empty for an error without one.
    pub code: String,
    pub message: String,
    /// The primary one first.
    pub spans: Vec<RustcSpan>,
}

/// A place and then, if that is inside a macro, each call that leads there: a file and its bytes.
#[derive(Clone)]
pub struct RustcSpan(Vec<(String, Range<usize>)>);

/// Something that a build has read besides the source that it was given.
#[derive(Clone, Hash)]
pub enum BuildInput {
    File(String),
    Variable(String),
}

impl RustcSpan {
    pub fn is_from_macro(&self) -> bool {
        self.0.len() > 1
    }

    pub fn is_in(&self, folder: &Path) -> bool {
        self.0.iter().any(|place| Path::new(&place.0).starts_with(folder))
    }

    /// Where it is in the file of this name. For code from a macro, that is the outermost call.
    pub fn bytes_in(&self, file: &str) -> Option<Range<usize>> {
        let mut places = self.0.iter().rev();
        places.find(|place| Path::new(&place.0).ends_with(file)).map(|place| place.1.clone())
    }
}

pub fn run(command: &mut Command) -> Result<Output, ToolError> {
    command.output().map_err(|error| ToolError::DoesNotStart {
        program: command.get_program().to_owned(),
        cause: error.to_string(),
    })
}

/// For a command that has failed without an error in any source.
pub fn failed(command: &Command, output: &Output) -> ToolError {
    let text = String::from_utf8_lossy(&output.stderr);
    let line = || text.lines().find(|line| !line.trim().is_empty()).unwrap_or_default().to_owned();
    let said = errors(&text).into_iter().next().map_or_else(line, |error| error.message);
    ToolError::Failed {
        program: command.get_program().to_owned(),
        status: output.status,
        output: said,
    }
}

/// The errors in rustc's JSON output.
pub fn errors(output: &str) -> Vec<RustcError> {
    let all = output.lines().filter_map(|line| line.parse::<JsonValue>().ok());
    let mut errors: Vec<_> = all.filter(|it| string(it, "level") == "error").map(error).collect();
    // The last one only counts the others.
    if errors.len() > 1 {
        errors.pop_if(|last| last.spans.is_empty() && last.code.is_empty());
    }
    errors
}

fn error(error: JsonValue) -> RustcError {
    let mut spans: Vec<_> = list(&error, "spans").iter().collect();
    spans.sort_by_key(|span| field(span, "is_primary") != Some(&JsonValue::Boolean(true)));
    let code = field(&error, "code").map_or("", |code| string(code, "code"));
    let detail = match spans.first() {
        // "mismatched types" leaves the types to its label.
        Some(span) if code == "E0308" => string(span, "label"),
        Some(_) => "",
        // A linker's own words are in the last note.
        None => {
            let notes = list(&error, "children").iter().filter(|it| string(it, "level") == "note");
            let mut notes = notes.map(|it| string(it, "message"));
            notes.next_back().and_then(|note| note.lines().next()).unwrap_or_default()
        }
    };
    let separator = if detail.is_empty() { "" } else { ": " };
    RustcError {
        code: code.to_owned(),
        message: format!("{}{separator}{detail}", string(&error, "message")),
        spans: spans.into_iter().map(span).collect(),
    }
}

fn span(span: &JsonValue) -> RustcSpan {
    let calls = std::iter::successors(Some(span), |it| field(field(it, "expansion")?, "span"));
    let places = calls.filter_map(|it| {
        let number = |name| Some(*field(it, name)?.get::<f64>()? as usize);
        Some((string(it, "file_name").to_owned(), number("byte_start")?..number("byte_end")?))
    });
    RustcSpan(places.collect())
}

/// What a dep-info file lists.
pub fn inputs(dep_info: &Path) -> Vec<BuildInput> {
    let text = fs::read_to_string(dep_info).unwrap_or_default();
    let inputs = text.lines().filter_map(|line| match line.strip_prefix("# env-dep:") {
        Some(variable) => Some(BuildInput::Variable(variable.split('=').next()?.to_owned())),
        None => Some(BuildInput::File(line.strip_suffix(':')?.replace("\\ ", " "))),
    });
    inputs.collect()
}

pub fn field<'a>(object: &'a JsonValue, name: &str) -> Option<&'a JsonValue> {
    object.get::<HashMap<String, JsonValue>>()?.get(name)
}

pub fn string<'a>(object: &'a JsonValue, name: &str) -> &'a str {
    field(object, name).and_then(JsonValue::get::<String>).map_or("", String::as_str)
}

pub fn list<'a>(object: &'a JsonValue, name: &str) -> &'a [JsonValue] {
    field(object, name).and_then(JsonValue::get::<Vec<_>>).map_or(&[], Vec::as_slice)
}
