//! Draws the graph. Colours are left to the style sheet, so that they follow the page's theme.

use super::Program;
use super::diagram::{LINE_HEIGHT, LOOP_WIDTH, Layout, Link, Node, Point, Route, Shape, extent};
use super::markup::{Text, asset, joined, put};

pub const COLOURS: &str = include_str!("assets/colours.css");
pub const STYLE: &str = include_str!("assets/graph.css");
pub const NO_LAYOUT: &str = "This graph is too large or too tangled to draw.";

const ARROW: usize = 7;

impl Program {
    /// The graph as an SVG file, light or dark as its viewer prefers. A graph that is too large to
    /// lay out gives a picture that says so.
    pub fn to_svg(&self) -> String {
        let style = format!("<style>\n{}{}</style>\n", asset(COLOURS), asset(STYLE));
        let head = style + "<rect class=\"ft-paper\" width=\"100%\" height=\"100%\" rx=\"6\"/>\n";
        match &self.diagram.layout {
            Some(layout) => self.svg(layout, &head),
            None => self.frame((380, 40), &(head + &text(&[NO_LAYOUT.to_owned()], (190, 20)))),
        }
    }

    pub(super) fn svg(&self, layout: &Layout, head: &str) -> String {
        let mut out = head.to_owned();
        for (link, route) in self.diagram.links.iter().zip(&layout.links) {
            self.link(&mut out, link, route);
        }
        for (it, &middle) in self.diagram.nodes.iter().zip(&layout.nodes) {
            node(&mut out, it, middle);
        }
        let (mut width, mut height) = layout.size;
        if let Some(note) = &self.diagram.note {
            let lines = std::slice::from_ref(note);
            width = width.max(extent(lines).0 + 2 * LINE_HEIGHT);
            out += &text(lines, (width / 2, height + LINE_HEIGHT / 2));
            height += 2 * LINE_HEIGHT;
        }
        self.frame((width, height), &out)
    }

    fn frame(&self, (width, height): Point, contents: &str) -> String {
        format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" class=\"ft-graph\" width=\"{width}\" \
             height=\"{height}\" viewBox=\"0 0 {width} {height}\" role=\"img\" \
             aria-label=\"The control flow of {}\">\n{contents}</svg>\n",
            Text(self.name())
        )
    }

    fn link(&self, out: &mut String, link: &Link, route: &Route) {
        let inferred = if link.is_inferred { " ft-inferred" } else { "" };
        let dashed = if link.unwitnessed.is_some() { " ft-unwitnessed" } else { "" };
        let (line, arrow) = match route.points[..] {
            [side] => own_loop(side),
            _ => curve(&route.points),
        };
        let edges = link.edges.iter().map(|&edge| self.edges()[edge].to_string());
        let title = joined(edges.chain([link.label()]), "\n");
        put!(
            out,
            "<g class=\"ft-link{inferred}{dashed}\" data-edges=\"{}\"><title>{}</title>\
             <path class=\"ft-reach\" d=\"{line}\"/><path class=\"ft-line\" d=\"{line}\"/>\
             <path class=\"ft-arrow\" d=\"{arrow}\"/>",
            joined(&link.edges, " "),
            Text(title.trim_end()),
        );
        if link.size() != (0, 0) {
            *out += &(rectangle(route.label, link.size(), 3) + &text(&link.lines(), route.label));
        }
        *out += "</g>\n";
    }
}

/// The line and its arrowhead.
fn curve(points: &[Point]) -> (String, String) {
    let ((left, top), (x, tip)) = (points[0], points[points.len() - 1]);
    let base = if top < tip { tip - ARROW } else { tip + ARROW };
    let (mut line, mut last) = (format!("M{left} {top}"), points[0]);
    for &(x, y) in &points[1..] {
        let y = if top < tip { y.min(base) } else { y.max(base) };
        let middle = (last.1 + y) / 2;
        match x == last.0 {
            true => put!(line, "V{y}"),
            false => put!(line, "C{} {middle} {x} {middle} {x} {y}", last.0),
        }
        last = (x, y);
    }
    (line, format!("M{x} {tip}L{} {base}h8z", x - 4))
}

fn own_loop((x, y): Point) -> (String, String) {
    let bend = LOOP_WIDTH / 2;
    let line = format!("M{x} {}h{bend}c{bend} 0 {bend} 14 0 14H{}", y - 7, x + ARROW);
    (line, format!("M{x} {}l{ARROW} -4v8z", y + 7))
}

fn node(out: &mut String, node: &Node, middle: Point) {
    let (width, height) = node.size();
    let (left, top, half) = (middle.0 - width / 2, middle.1 - height / 2, height / 2);
    let (class, outline) = match node.shape {
        Shape::Terminal => ("terminal", rectangle(middle, node.size(), half)),
        Shape::Operation => ("operation", rectangle(middle, node.size(), 4)),
        Shape::Waiting => {
            let side = width - 8;
            ("operation", format!("<path d=\"M{} {top}h{side}l-8 {height}h-{side}z\"/>", left + 8))
        }
        Shape::Decision => {
            let side = width - 16;
            let path = format!("M{left} {}l8 -{half}h{side}l8 {half}l-8 {half}h-{side}z", middle.1);
            ("decision", format!("<path d=\"{path}\"/>"))
        }
    };
    let state = node.state.map(|state| format!(" data-state=\"{state}\"")).unwrap_or_default();
    put!(
        out,
        "<g class=\"ft-node ft-{class}\"{state}>{outline}{}</g>\n",
        text(&node.lines(), middle)
    );
}

fn rectangle((x, y): Point, (width, height): Point, radius: usize) -> String {
    let (x, y) = (x - width / 2, y - height / 2);
    format!("<rect x=\"{x}\" y=\"{y}\" width=\"{width}\" height=\"{height}\" rx=\"{radius}\"/>")
}

fn text(lines: &[String], (x, y): Point) -> String {
    let baseline = y + LINE_HEIGHT - 3 - lines.len() * LINE_HEIGHT / 2 - 1;
    let lines = lines.iter().enumerate().map(|(at, line)| {
        format!("<text x=\"{x}\" y=\"{}\">{}</text>", baseline + at * LINE_HEIGHT, Text(line))
    });
    lines.collect()
}
