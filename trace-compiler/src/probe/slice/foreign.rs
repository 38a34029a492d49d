//! Finds the attributes and derives of other crates, which a slice leaves out.

use std::ops::Range;

use super::attributes::{is_traced_attribute, metas};
use super::imports::path_at;
use super::item::{ItemId, Kind};
use super::resolve::Resolver;
use super::split::attribute_at;
use super::tree::SourceTree;
use super::vocabulary::{
    COPIED_ATTRIBUTES, INERT_ATTRIBUTES, OWN_ATTRIBUTES, STANDARD_CRATES, STANDARD_DERIVES,
    TRAIT_DERIVES,
};

pub struct ForeignAttribute {
    /// The token that its path begins at.
    pub at: usize,
    pub path: String,
    pub effect: Effect,
}

#[derive(PartialEq)]
pub enum Effect {
    /// An attribute macro, which may make anything of its item.
    Rewrites,
    /// A derive that may write anything beside its item.
    Adds,
    /// A derive that is sure to be missed by code that uses it.
    Implements,
}

/// Those that begin in `range` of an item. The helper attributes of a derive do not count.
pub fn foreign_attributes(
    tree: &SourceTree,
    id: ItemId,
    range: Range<usize>,
) -> Vec<ForeignAttribute> {
    let (item, mut found) = (&tree.items[id], Vec::<ForeignAttribute>::new());
    let file = &*item.file;
    let is_foreign = |path: &[String]| {
        Resolver::new(tree).path(item.scope, path).iter().any(|it| it.other_crate().is_some())
    };
    let groups = range.filter_map(|at| attribute_at(file, at));
    let groups = groups.filter(|&group| {
        !is_traced_attribute(file, group) && Some(group) != tree.traced_attribute(id)
    });
    for meta in groups.flat_map(|group| metas(file, group)) {
        let (first, at) = (file.word(meta.start), meta.start);
        if first == "derive" {
            for part in file.commas(file.inside(at + 1)) {
                let (path, _) = path_at(file, part.start);
                let Some(last) = path.last().map(String::as_str) else { continue };
                let is_standard_name = STANDARD_DERIVES.contains(&last);
                let effect = match path.len() {
                    1 if is_standard_name && is_foreign(&path) => Effect::Adds,
                    1 if is_standard_name => continue,
                    _ if path.iter().any(|it| STANDARD_CRATES.contains(&&**it)) => continue,
                    _ if is_standard_name || TRAIT_DERIVES.contains(&last) => Effect::Implements,
                    _ => Effect::Adds,
                };
                found.push(ForeignAttribute { at: part.start, path: path.join("::"), effect });
            }
            continue;
        }
        if INERT_ATTRIBUTES.contains(&first) || OWN_ATTRIBUTES.contains(&first) {
            continue;
        }
        let (path, _) = path_at(file, at);
        let is_built_in =
            COPIED_ATTRIBUTES.contains(&first) && (first != "test" || !is_foreign(&path));
        // Among the arguments of a macro, the derive is out of sight.
        let has_derive = first == "serde" || found.iter().any(|it| it.effect != Effect::Rewrites);
        let is_helper = path.len() == 1
            && !matches!(item.kind, Kind::Impl | Kind::Trait)
            && has_derive
            && !is_foreign(&path);
        if !is_built_in && !is_helper && !path.is_empty() {
            found.push(ForeignAttribute { at, path: path.join("::"), effect: Effect::Rewrites });
        }
    }
    found
}
