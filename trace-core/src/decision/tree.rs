//! The tree itself.

/// A decision tree over numbered predicates.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Tree {
    /// Go to this target.
    Leaf(usize),
    /// Ask a predicate.
    Test {
        /// The predicate to ask.
        predicate: usize,
        /// What follows if it holds.
        yes: Box<Tree>,
        /// What follows if it does not.
        no: Box<Tree>,
    },
}

impl Tree {
    /// The tree `if predicate { yes } else { no }`.
    pub fn test(predicate: usize, yes: Self, no: Self) -> Self {
        Self::Test { predicate, yes: Box::new(yes), no: Box::new(no) }
    }

    /// The size of the tree: its number of inner nodes.
    pub fn tests(&self) -> usize {
        match self {
            Self::Leaf(_) => 0,
            Self::Test { yes, no, .. } => 1 + yes.tests() + no.tests(),
        }
    }

    /// The target for these values, or `None` if the tree asks for one that is missing.
    ///
    /// ```
    /// use trace_core::decision::Tree;
    ///
    /// let tree = Tree::test(1, Tree::Leaf(7), Tree::Leaf(8));
    /// assert_eq!(tree.decide(&[None, Some(false)]), Some(8));
    /// assert_eq!(tree.decide(&[Some(true), None]), None);
    /// ```
    pub fn decide(&self, values: &[Option<bool>]) -> Option<usize> {
        match self {
            Self::Leaf(target) => Some(*target),
            Self::Test { predicate, yes, no } => {
                if (*values.get(*predicate)?)? { yes } else { no }.decide(values)
            }
        }
    }
}
