//! Makes the conditions in a slice come out as they do in the user's build.

use std::ops::Range;

use super::lex::{self, File};
use super::selection::Selection;
use super::split::attribute_at;
use crate::invocation::cfgs::{is_of_target, is_of_tool, may_differ};
use crate::invocation::invocation;

/// Overwrites each cfg that the probe's compiler may judge otherwise, and moves no byte.
///
/// Where a crate has code for several machines, the probe needs that for the host. So a foreign
/// target counts only if the program itself depends on it.
pub fn settle(text: &mut String, selection: &Selection<'_>) {
    if !text.contains("cfg") {
        return;
    }
    let as_target = invocation().foreign_target().is_none() || selection.is_for_some_targets();
    let file = File::new(None, text.clone());
    for cfg in cfgs(&file, 0..file.tokens.len()) {
        let (name, bytes) = (file.word(cfg.start), file.bytes(cfg.clone()));
        // A flag can set the cfg of a tool.
        if may_differ(name) && !is_of_tool(name) && (as_target || !is_of_target(name)) {
            let value = if invocation().cfgs.has(file.slice(cfg)) { "true" } else { "__ft" };
            text.replace_range(bytes.clone(), &format!("{value:0$}", bytes.len()));
        }
    }
}

/// Whether there is a condition on the panic strategy in these tokens.
pub fn asks_about_panics(file: &File, tokens: Range<usize>) -> bool {
    cfgs(file, tokens).iter().any(|cfg| file.word(cfg.start) == "panic")
}

impl Selection<'_> {
    fn is_for_some_targets(&self) -> bool {
        let tree = self.tree;
        let asks = |file: &File, tokens| {
            cfgs(file, tokens).iter().any(|cfg| is_of_target(file.word(cfg.start)))
        };
        self.scopes_around_root().map(|it| &tree.scopes[it]).any(|scope| {
            let mut around = scope.container.or(scope.item).into_iter().map(|id| &tree.items[id]);
            around.any(|it| asks(&it.file, it.shape.range.start..it.shape.head))
                || scope.inner_attributes.iter().any(|it| asks(&it.0, it.1.clone()))
        })
    }
}

/// Each `name` and `name = "value"` in the conditions among `tokens`.
fn cfgs(file: &File, tokens: Range<usize>) -> Vec<Range<usize>> {
    let mut found = Vec::new();
    for at in tokens {
        let is_macro = |name| file.word(at) == name && file.is(at + 1, b'!');
        if is_macro("cfg") {
            list(file, file.inside(at + 2), &mut found);
        } else if is_macro("cfg_select") {
            arms(file, file.inside(at + 2), &mut found);
        } else if file.is(at, b'#')
            && let Some(group) = attribute_at(file, at)
            && matches!(file.word(group + 1), "cfg" | "cfg_attr")
            && let Some(condition) = file.commas(file.inside(group + 2)).into_iter().next()
        {
            list(file, condition, &mut found);
        }
    }
    found
}

fn list(file: &File, conditions: Range<usize>, found: &mut Vec<Range<usize>>) {
    for it in file.commas(conditions) {
        if file.is(it.start + 1, b'(') {
            list(file, file.inside(it.start + 1), found);
        } else if it.len() == 1 || it.len() == 3 && file.kind(it.end - 1) == lex::Kind::Literal {
            found.push(it);
        }
    }
}

fn arms(file: &File, arms: Range<usize>, found: &mut Vec<Range<usize>>) {
    let (mut start, mut at) = (arms.start, arms.start);
    while at < arms.end {
        if file.is(at, b'=') && file.is(at + 1, b'>') {
            list(file, start..at, found);
        }
        let ends_arm = file.is(at, b',') || file.is(at, b'{');
        at = file.skip(at);
        start = if ends_arm { at } else { start };
    }
}
