//! What has been worked out about a tree, and holds until that changes.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::rc::Rc;

use super::item::{ItemId, ScopeId};
use super::word_set::WordSet;
use crate::invocation::invocation;

/// What a path may name.
#[derive(Clone, PartialEq)]
pub enum Target {
    Item(ItemId),
    Scope(ScopeId),
    /// Something in `std`, `core` or `alloc`, by its path after that word.
    Standard(Vec<String>),
    /// Something in this other crate.
    Foreign(String),
    /// Something in this module, whose file has not been read.
    Unread(ScopeId),
}

impl Target {
    /// The other crate that it is in, unless that is `from_traces`.
    pub fn other_crate(&self) -> Option<&str> {
        match self {
            Target::Foreign(name) if *name != invocation().facade => Some(name),
            _ => None,
        }
    }
}

pub struct ResolvedImport {
    pub targets: Vec<Target>,
    pub trail: Vec<ItemId>,
    pub searched: Vec<ScopeId>,
}

/// The names that a macro call may declare.
#[derive(Default)]
pub struct Declarable {
    /// Going by the tokens that are in sight.
    pub seen: WordSet,
    /// Those that a macro out of sight is given.
    pub suspected: WordSet,
}

#[derive(Default)]
pub struct Memo {
    pub declarable: RefCell<BTreeMap<ItemId, Rc<Declarable>>>,
    pub imports: RefCell<BTreeMap<ItemId, Rc<ResolvedImport>>>,
    /// For each macro call, itself and the `macro_rules!` that it may lead to.
    pub expansions: RefCell<BTreeMap<ItemId, Rc<[ItemId]>>>,
}

impl Memo {
    pub fn is_empty(&self) -> bool {
        self.declarable.borrow().is_empty()
            && self.imports.borrow().is_empty()
            && self.expansions.borrow().is_empty()
    }
}
