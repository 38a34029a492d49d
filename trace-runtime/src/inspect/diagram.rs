//! The graph as it is drawn. A decision is a node of its own, so an edge may be several links.

use super::wire::wire;

/// In pixels, for a monospace font of 12.
pub const LINE_HEIGHT: usize = 15;
const TEN_LETTERS: usize = 73;
/// How far a link from a node to itself stands out to the right.
pub const LOOP_WIDTH: usize = 26;

/// A label is wrapped at this many letters, and cut after this many lines.
const MAX_LETTERS: usize = 26;
const MAX_LINES: usize = 6;

pub type Point = (usize, usize);

#[derive(Clone, Default)]
pub struct Diagram {
    pub nodes: Vec<Node>,
    pub links: Vec<Link>,
    /// Stands for the edges of a default, which have no links.
    pub note: Option<String>,
    /// `None` if the graph could not be laid out.
    pub layout: Option<Layout>,
}

#[derive(Clone)]
pub struct Node {
    pub label: String,
    pub shape: Shape,
    pub state: Option<usize>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Shape {
    /// `start` or `end`.
    Terminal,
    Operation,
    /// An operation with an input.
    Waiting,
    Decision,
}

#[derive(Clone, Default, Hash)]
pub struct Link {
    pub from: usize,
    pub to: usize,
    pub guard: String,
    pub is_inferred: bool,
    /// The reasons, if only unwitnessed edges go this way. It is empty where a later link has them.
    pub unwitnessed: Option<String>,
    /// The edges that it is part of.
    pub edges: Vec<usize>,
}

#[derive(Clone)]
pub struct Layout {
    pub size: Point,
    /// The middle of each node.
    pub nodes: Vec<Point>,
    pub links: Vec<Route>,
}

#[derive(Clone)]
pub struct Route {
    /// The line is vertical at each of these. A link from a node to itself has just one.
    pub points: Vec<Point>,
    /// The middle of its label.
    pub label: Point,
}

impl Node {
    pub fn lines(&self) -> Vec<String> {
        wrap(&self.label)
    }

    pub fn size(&self) -> Point {
        let (width, height) = extent(&self.lines());
        match self.shape {
            Shape::Decision | Shape::Waiting => (width.max(30) + 30, height + 12),
            Shape::Terminal | Shape::Operation => (width + 22, height + 12),
        }
    }
}

impl Link {
    /// The guard, and under it the reasons.
    pub fn label(&self) -> String {
        let reason = self.unwitnessed.as_deref().filter(|it| !it.is_empty());
        let reason = reason.map(|reason| format!("\nunwitnessed: {reason}"));
        format!("{}{}", self.guard, reason.unwrap_or_default()).trim_start().to_owned()
    }

    pub fn lines(&self) -> Vec<String> {
        wrap(&self.label())
    }

    pub fn size(&self) -> Point {
        match extent(&self.lines()) {
            (_, 0) => (0, 0),
            (width, height) => (width + 6, height + 2),
        }
    }
}

/// East Asian letters and emoji take the room of two.
fn letters(text: &str) -> usize {
    text.chars().map(|letter| if letter >= '\u{2e80}' { 2 } else { 1 }).sum()
}

pub(super) fn extent(lines: &[String]) -> Point {
    let widest = lines.iter().map(|line| letters(line)).max().unwrap_or(0);
    ((widest * TEN_LETTERS).div_ceil(10), lines.len() * LINE_HEIGHT)
}

fn wrap(text: &str) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for paragraph in text.lines() {
        let first = lines.len();
        for word in paragraph.split(' ') {
            match lines[first..].last_mut() {
                Some(line) if line.len() < 5 || letters(line) + letters(word) < MAX_LETTERS => {
                    *line = format!("{line} {word}");
                }
                _ => lines.push(word.to_owned()),
            }
        }
    }
    if lines.len() > MAX_LINES {
        lines.truncate(MAX_LINES);
        lines[MAX_LINES - 1].push_str(" …");
    }
    for line in &mut lines {
        if let Some((at, _)) = line.char_indices().nth(2 * MAX_LETTERS) {
            line.replace_range(at.., "…");
        }
    }
    lines
}

wire!(struct Diagram { nodes, links, note, layout });
wire!(struct Node { label, shape, state });
wire!(enum Shape { 0 Terminal, 1 Operation, 2 Waiting, 3 Decision });
wire!(struct Link { from, to, guard, is_inferred, unwitnessed, edges });
wire!(struct Layout { size, nodes, links });
wire!(struct Route { points, label });
