//! Decides whether a slice surely means what the real crate means.

use super::locate::Whereabouts;
use super::tree::{Kind, SourceTree};

pub fn is_exact(whereabouts: &Whereabouts) -> bool {
    let (tree, site) = SourceTree::around(whereabouts);
    let is_own = |id| Some(id) == site.item || tree.items[id].name == "from_traces";
    site.item.is_some()
        && (0..tree.items.len()).all(|id| {
            is_own(id)
                || matches!(tree.items[id].kind, Kind::Value) && tree.items[id].name == "main"
        })
}
