//! The read-only input: trees that are walked by parent, first child and next sibling.

use std::fmt;

use from_traces::inspect::Literal;

/// A rooted tree. It is stored flat, so neither parsing nor dropping it recurses.
pub struct Tree {
    nodes: Box<[Links]>,
}

#[derive(Default)]
struct Links {
    parent: Option<usize>,
    first_child: Option<usize>,
    next_sibling: Option<usize>,
    /// What the traces call this node. The algorithm never reads it.
    number: Option<usize>,
}

impl Tree {
    /// Reads bracket notation: a node is `(`, its children, `)`. Whitespace is ignored.
    pub fn parse(text: &str) -> Result<Tree, ParseError> {
        let mut nodes: Vec<Links> = Vec::new();
        // The innermost node that is still open, and the last of its children so far.
        let (mut open, mut last_child) = (None::<usize>, None::<usize>);
        for (symbol, position) in text.chars().zip(1..) {
            match symbol {
                '(' => {
                    let node = Some(nodes.len());
                    match (open, last_child) {
                        (Some(_), Some(sibling)) => nodes[sibling].next_sibling = node,
                        (Some(parent), None) => nodes[parent].first_child = node,
                        (None, Some(_)) => return Err(ParseError::SecondRoot(position)),
                        (None, None) => {}
                    }
                    nodes.push(Links { parent: open, ..Links::default() });
                    (open, last_child) = (node, None);
                }
                ')' => {
                    let node = open.ok_or(ParseError::NothingToClose(position))?;
                    (open, last_child) = (nodes[node].parent, Some(node));
                }
                _ if symbol.is_whitespace() => {}
                _ => return Err(ParseError::NotABracket(position, symbol)),
            }
        }
        match std::iter::successors(open, |&node| nodes[node].parent).count() {
            0 if nodes.is_empty() => Err(ParseError::Empty),
            0 => Ok(Tree { nodes: nodes.into() }),
            unclosed => Err(ParseError::Unclosed(unclosed)),
        }
    }

    pub fn root(&self) -> Node<'_> {
        self.node(0)
    }

    /// Counts in preorder.
    pub fn node(&self, index: usize) -> Node<'_> {
        Node { tree: self, index }
    }
}

/// Bracket notation, with the nodes numbered in preorder.
impl fmt::Debug for Tree {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut open = Vec::new();
        for (index, node) in self.nodes.iter().enumerate() {
            while open.pop_if(|last| Some(*last) != node.parent).is_some() {
                f.write_str(")")?;
            }
            write!(f, "{}({index}", if index == 0 { "" } else { " " })?;
            open.push(index);
        }
        f.write_str(&")".repeat(open.len()))
    }
}

impl Literal for Tree {
    fn expression(&self) -> String {
        format!("tree(\"{self:?}\")")
    }
}

/// A tree for a trace. A number after `(` lets cells name that node: `(1 (2) ())`.
#[allow(dead_code, reason = "only the traces call it, at compile time")]
pub fn tree(text: &str) -> Tree {
    let brackets = text.replace(|symbol: char| symbol.is_ascii_digit(), "");
    let mut tree = Tree::parse(&brackets).expect("a well-formed tree");
    for (node, after_bracket) in tree.nodes.iter_mut().zip(text.split('(').skip(1)) {
        node.number = after_bracket.replace(')', "").trim().parse().ok();
    }
    tree
}

/// A pointer to one node of a tree.
#[derive(Clone, Copy)]
pub struct Node<'a> {
    tree: &'a Tree,
    index: usize,
}

impl Node<'_> {
    pub fn is_root(self) -> bool {
        self.links().parent.is_none()
    }

    /// Panics at the root.
    pub fn parent(self) -> Self {
        self.follow(self.links().parent).expect("a node below the root")
    }

    pub fn first_child(self) -> Option<Self> {
        self.follow(self.links().first_child)
    }

    pub fn next_sibling(self) -> Option<Self> {
        self.follow(self.links().next_sibling)
    }

    /// The number of nodes in this subtree, counted afresh by a walk along the three links.
    /// Remembering sizes would take memory for each node.
    pub fn size(self) -> usize {
        let nodes = &*self.tree.nodes;
        let (mut at, mut count) = (self.index, 1);
        loop {
            while let Some(child) = nodes[at].first_child {
                (at, count) = (child, count + 1);
            }
            loop {
                if at == self.index {
                    return count;
                } else if let Some(sibling) = nodes[at].next_sibling {
                    (at, count) = (sibling, count + 1);
                    break;
                } else if let Some(parent) = nodes[at].parent {
                    at = parent;
                }
            }
        }
    }

    fn links(&self) -> &Links {
        &self.tree.nodes[self.index]
    }

    fn follow(self, link: Option<usize>) -> Option<Self> {
        link.map(|index| Node { index, ..self })
    }
}

/// Lets a cell give a node by its number.
impl PartialEq<usize> for Node<'_> {
    fn eq(&self, number: &usize) -> bool {
        self.links().number == Some(*number)
    }
}

impl PartialEq for Node<'_> {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self.tree, other.tree) && self.index == other.index
    }
}

impl Literal for Node<'_> {
    fn expression(&self) -> String {
        format!("{}.node({})", self.tree.expression(), self.index)
    }

    /// The number that the recorded tree gives it.
    fn cell(&self) -> String {
        self.index.to_string()
    }
}

impl fmt::Debug for Node<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.links().number {
            Some(number) => write!(f, "{number}"),
            None => write!(f, "<node {} in preorder>", self.index),
        }
    }
}

/// Why a text is not a tree. Positions count characters, from 1.
#[derive(Debug)]
pub enum ParseError {
    Empty,
    NotABracket(usize, char),
    NothingToClose(usize),
    SecondRoot(usize),
    /// How many nodes are still open at the end.
    Unclosed(usize),
}

impl fmt::Display for ParseError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Empty => write!(f, "it is empty; the smallest tree is '()'"),
            Self::NotABracket(at, symbol) => {
                write!(f, "character {at} is {symbol:?}; write only '(' and ')'")
            }
            Self::NothingToClose(at) => write!(f, "the ')' at character {at} closes nothing"),
            Self::SecondRoot(at) => write!(f, "the '(' at character {at} starts a second root"),
            Self::Unclosed(count) => write!(f, "it ends too early, with {count} ')' missing"),
        }
    }
}
