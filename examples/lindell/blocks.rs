//! Questions about a node's children, each answered with a few counters and pointers.
//!
//! Block `k` of a node holds those of its children whose subtrees have `k` nodes.

use std::cmp::{Ordering, Reverse};
use std::iter::successors;

use crate::tree::Node;

/// The smallest block of `node` above `k`.
pub fn block_after(node: Node<'_>, k: usize) -> Option<usize> {
    let sizes = children(node).map(Node::size);
    sizes.filter(|&size| size > k).min()
}

/// The number of children in block `k` of `node`. The paper calls it l.
pub fn block_len(node: Node<'_>, k: usize) -> usize {
    children(node).filter(|child| child.size() == k).count()
}

/// Panics if `node` has no block `k`.
pub fn first_in_block(node: Node<'_>, k: usize) -> Node<'_> {
    let first = children(node).find(|child| child.size() == k);
    first.expect("a block is never empty")
}

/// Panics if `child` is the last in its block.
pub fn next_in_block(child: Node<'_>) -> Node<'_> {
    later_in_block(child).expect("not the last in its block")
}

pub fn is_last_in_block(child: Node<'_>) -> bool {
    later_in_block(child).is_none()
}

/// Orders two subtrees as far as that needs no recursion: by size, then by the number of
/// children, then by the children's sizes in ascending order. The paper calls it cmp₁.
pub fn shallow_order(s: Node<'_>, t: Node<'_>) -> Ordering {
    (s.size().cmp(&t.size()))
        .then_with(|| children(s).count().cmp(&children(t).count()))
        .then_with(|| signature(s).cmp(signature(t)))
}

/// The children's sizes in ascending order, run-length encoded. Of two runs of one size the longer
/// sorts first, because the shorter one goes on with a larger size.
fn signature(node: Node<'_>) -> impl Iterator<Item = (usize, Reverse<usize>)> {
    successors(block_after(node, 0), move |&k| block_after(node, k))
        .map(move |k| (k, Reverse(block_len(node, k))))
}

fn later_in_block(child: Node<'_>) -> Option<Node<'_>> {
    let k = child.size();
    siblings_from(child.next_sibling()).find(|sibling| sibling.size() == k)
}

fn children(node: Node<'_>) -> impl Iterator<Item = Node<'_>> {
    siblings_from(node.first_child())
}

fn siblings_from(first: Option<Node<'_>>) -> impl Iterator<Item = Node<'_>> {
    successors(first, |node| node.next_sibling())
}
