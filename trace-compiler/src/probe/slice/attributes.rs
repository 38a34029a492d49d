//! Reads attributes, and the conditions in them.

use std::ops::Range;

use super::imports::path_at;
use super::lex::File;
use super::split::{Shape, attributes};
use crate::invocation::invocation;

pub fn is_traced_attribute(file: &File, group: usize) -> bool {
    path_at(file, group + 1).0.last().is_some_and(|last| last == "from_traces")
}

/// The insides of the attribute `group`: one, or those of a `cfg_attr` that may hold.
pub fn metas(file: &File, group: usize) -> Vec<Range<usize>> {
    let mut found = Vec::new();
    unwrap_conditions(file, file.inside(group), &mut found);
    found
}

fn unwrap_conditions(file: &File, meta: Range<usize>, found: &mut Vec<Range<usize>>) {
    if file.word(meta.start) != "cfg_attr" {
        return found.push(meta);
    }
    let mut parts = file.commas(file.inside(meta.start + 1)).into_iter();
    if parts.next().is_some_and(|condition| holds(file, condition, &from_cargo) != Some(false)) {
        parts.for_each(|part| unwrap_conditions(file, part, found));
    }
}

/// The insides of the attributes in front of an item.
pub fn outer_metas(file: &File, shape: &Shape) -> impl Iterator<Item = Range<usize>> {
    attributes(file, shape.range.start..shape.head).flat_map(|group| metas(file, group))
}

/// Whether the item is absent on every machine. Other conditions are left to the compiler.
pub fn is_configured_out(file: &File, shape: &Shape) -> bool {
    is_absent(file, shape, &from_cargo)
}

/// Whether the item is absent from what is being built.
pub fn is_absent_on_target(file: &File, shape: &Shape) -> bool {
    is_absent(file, shape, &on_target)
}

/// Whether the item is there only for the sake of `cfg(test)`.
pub fn is_absent_without_tests(file: &File, shape: &Shape) -> bool {
    is_absent(file, shape, &|cfg| if cfg == "test" { Some(false) } else { from_cargo(cfg) })
}

fn is_absent(file: &File, shape: &Shape, has: &dyn Fn(&str) -> Option<bool>) -> bool {
    attributes(file, shape.range.start..shape.head).any(|group| match file.word(group + 1) {
        "cfg" => holds(file, file.inside(group + 2), has) == Some(false),
        "test" => file.inside(group).len() == 1 && has("test") == Some(false),
        _ => false,
    })
}

/// The value of `path = ".."`, also inside a `cfg_attr` that holds.
pub fn path_attribute(file: &File, meta: Range<usize>) -> Option<String> {
    match file.word(meta.start) {
        "path" => file.string(meta.start + 2),
        "cfg_attr" if file.has_word(meta.clone(), "path") => {
            let mut parts = file.commas(file.inside(meta.start + 1)).into_iter();
            holds(file, parts.next()?, &on_target).filter(|&holds| holds)?;
            parts.find_map(|meta| path_attribute(file, meta))
        }
        _ => None,
    }
}

fn from_cargo(cfg: &str) -> Option<bool> {
    (cfg == "test" || cfg.starts_with("feature=")).then(|| invocation().cfgs.has(cfg))
}

fn on_target(cfg: &str) -> Option<bool> {
    Some(invocation().cfgs.has(cfg))
}

/// `None` where `has` does not know.
fn holds(file: &File, condition: Range<usize>, has: &dyn Fn(&str) -> Option<bool>) -> Option<bool> {
    let at = condition.start;
    if !file.is(at + 1, b'(') {
        let tokens = condition.map(|at| file.token(at)).filter(|&token| token != ",");
        return has(&tokens.collect::<String>());
    }
    let parts = file.commas(file.inside(at + 1)).into_iter();
    let values: Vec<_> = parts.map(|part| holds(file, part, has)).collect();
    let settled_by = |value| match values.contains(&Some(value)) {
        false if values.contains(&None) => None,
        found => Some(found == value),
    };
    match file.word(at) {
        "any" => settled_by(true),
        "all" => settled_by(false),
        "not" => settled_by(true).map(|value| !value),
        _ => None,
    }
}
