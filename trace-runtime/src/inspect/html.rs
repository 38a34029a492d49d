//! The graph, the tables and the player as HTML, for rustdoc and for a page of its own.
//!
//! All of it reads without the script, which finds what it needs in `data-` attributes. There are
//! no ids, as one page can have several programs.

use super::diagram::Shape;
use super::markup::{Text, asset, joined, prose, put};
use super::tables::{Declaration, Line, Trace};
use super::{Edge, Program, svg};

const PAGE: &str = include_str!("assets/page.css");
const STYLE: &str = include_str!("assets/player.css");
const CONTROLS: &str = include_str!("assets/player.html");
const SCRIPT: &str = include_str!("assets/player.js");

impl Program {
    /// A page with the graph, the tables and the player. It needs no other file.
    pub fn to_html(&self) -> String {
        let name = Text(self.name());
        format!(
            "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
             <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
             <title>{name}</title>\n<style>\n{}{}</style>\n</head>\n\
             <body>\n<h1><code>{name}</code></h1>\n{}</body>\n</html>\n",
            asset(svg::COLOURS),
            asset(PAGE),
            self.fragment(),
        )
    }

    /// One element with no blank line in it, which Markdown passes on as it is.
    #[doc(hidden)]
    pub fn fragment(&self) -> String {
        let mut out = format!(
            "<div class=\"ft\" tabindex=\"-1\" data-places=\"{}\">\n<style>\n{}{}</style>\n",
            Text(&joined(&self.tables.places, " ")),
            asset(svg::STYLE),
            asset(STYLE),
        );
        out += "<div class=\"ft-title\" role=\"heading\" aria-level=\"2\">Flow and traces</div>\n";
        out += "<div class=\"ft-stage\">\n";
        match &self.diagram.layout {
            Some(layout) => {
                // It may shrink to fit, but not so far that it cannot be read.
                let (least, graph) = (layout.size.0 * 7 / 10, self.svg(layout, ""));
                put!(
                    out,
                    "{}<div class=\"ft-canvas\" style=\"--ft-least:{least}px\">\n{graph}</div>\n",
                    self.legend()
                );
            }
            None => put!(out, "<p>{} The table of edges has all of it.</p>\n", svg::NO_LAYOUT),
        }
        put!(out, "{}</div>\n", asset(CONTROLS));
        self.tables.traces.iter().zip(1..).for_each(|(it, number)| trace(&mut out, it, number));
        self.declarations(&mut out, "Operations", &self.tables.operations);
        self.declarations(&mut out, "Predicates", &self.tables.predicates);
        let rows = self.edges().iter().enumerate().map(|(id, it)| edge(id, it));
        let head = "<tr><th>Edge</th><th>Guard</th><th>Witnesses</th></tr>\n".to_owned();
        section(
            &mut out,
            "Edges",
            self.diagram.layout.is_none(),
            &(head + &rows.collect::<String>()),
        );
        put!(out, "<script>\n{}</script>\n</div>\n", asset(SCRIPT));
        out
    }

    /// Explains only the marks that this graph has.
    fn legend(&self) -> String {
        let (nodes, links) = (&self.diagram.nodes, &self.diagram.links);
        let marks = [
            (
                nodes.iter().any(|it| it.shape == Shape::Decision),
                "A hexagon is a decision, not a step.",
            ),
            (nodes.iter().any(|it| it.shape == Shape::Waiting), "A slanted state waits for input."),
            (
                links.iter().any(|it| it.guard.starts_with("1. ")),
                "Numbered guards are tried in order.",
            ),
            (
                links.iter().any(|it| it.is_inferred),
                "<i class=\"ft-inferred\">Coloured edges with guards in italics</i> are inferred.",
            ),
            (links.iter().any(|it| it.unwitnessed.is_some()), "No trace witnesses a dashed edge."),
        ];
        let marks = joined(marks.iter().filter(|mark| mark.0).map(|mark| mark.1), " ");
        format!("<p class=\"ft-note\">{marks}</p>\n")
    }

    fn declarations(&self, out: &mut String, title: &str, declarations: &[Declaration]) {
        let has_docs = declarations.iter().any(|it| !it.doc.is_empty());
        let rows = declarations.iter().map(|Declaration { name, signature, doc }| {
            let states = self.states().iter().enumerate().filter(|(_, state)| {
                state.name().trim_start_matches("r#").split('@').next() == Some(name)
            });
            let states = match joined(states.map(|state| state.0), " ") {
                none if none.is_empty() => none,
                states => format!(" data-states=\"{states}\""),
            };
            let (name, signature) = (Text(name), Text(signature));
            let doc = has_docs.then(|| format!("<td class=\"ft-prose\">{}</td>", prose(doc)));
            format!("<tr{states}><th>{name}{signature}</th>{}</tr>\n", doc.unwrap_or_default())
        });
        if !declarations.is_empty() {
            section(out, title, true, &rows.collect::<String>());
        }
    }
}

fn section(out: &mut String, title: &str, is_open: bool, rows: &str) {
    let open = if is_open { " open" } else { "" };
    put!(
        out,
        "<details class=\"ft-list\"{open}><summary>{title}</summary>\n{}</details>\n",
        table(rows)
    );
}

fn table(rows: &str) -> String {
    format!("<div class=\"ft-rows\"><table>\n{rows}</table></div>\n")
}

fn edge(id: usize, edge: &Edge) -> String {
    let guard = if edge.guard() == "true" { "always" } else { edge.guard() };
    let inferred = if edge.is_inferred() { " <i class=\"ft-inferred\">(inferred)</i>" } else { "" };
    let mut traces: Vec<_> = edge.witnesses().iter().map(|it| it.trace() + 1).collect();
    traces.dedup();
    let witnesses = match edge.unwitnessed() {
        Some(reason) => format!("unwitnessed: {}", Text(reason)),
        None => format!("trace {}", joined(traces, ", ")),
    };
    format!(
        "<tr data-edges=\"{id}\"><th>{} → {}</th><td class=\"ft-guard\">{}{inferred}</td>\
         <td class=\"ft-prose\">{witnesses}</td></tr>\n",
        Text(edge.from()),
        Text(edge.to()),
        Text(guard),
    )
}

fn trace(out: &mut String, trace: &Trace, number: usize) {
    let open = if number == 1 { " open" } else { "" };
    let stated = if trace.was_run { "" } else { " data-stated" };
    put!(out, "<details class=\"ft-trace\"{open}{stated}><summary>Trace {number}: ");
    put!(out, "<code>{}</code></summary>\n", Text(&trace.call));
    if !trace.doc.is_empty() {
        put!(out, "<p>{}</p>\n", prose(&trace.doc));
    }
    if !trace.set_up.is_empty() {
        put!(out, "<div class=\"ft-set-up\">{}</div>\n", Text(&trace.set_up.join("\n")));
    }
    let has_docs = trace.lines.iter().any(|line| !line.doc.is_empty() && !line.is_gap);
    let mut rows = String::new();
    if !trace.columns.is_empty() {
        let columns = joined(trace.columns.iter().map(|it| format!("<th>{}</th>", Text(it))), "");
        let docs = if has_docs { "<td></td>" } else { "" };
        put!(rows, "<thead><tr><td></td><td></td>{columns}{docs}</tr></thead>\n");
    }
    for (at, it) in trace.lines.iter().enumerate() {
        line(&mut rows, it, at, trace.columns.len(), has_docs);
    }
    put!(out, "{}</details>\n", table(&rows));
}

fn line(out: &mut String, line: &Line, at: usize, columns: usize, has_docs: bool) {
    let changes = line.changes.iter().map(|(place, value)| match value {
        Some(value) => {
            format!("{place}={}", value.split('\n').map(str::trim).collect::<Vec<_>>().join(" "))
        }
        None => place.to_string(),
    });
    put!(out, "<tr data-changes=\"{}\"", Text(&joined(changes, "\n")));
    for (name, value) in [("state", line.state), ("edge", line.edge)] {
        out.extend(value.map(|value| format!(" data-{name}=\"{value}\"")));
    }
    let is_row = line.state.is_none_or(|state| state > 1);
    let number = if is_row { at.to_string() } else { String::new() };
    put!(out, "><td class=\"ft-number\">{number}</td>");
    if line.is_gap {
        let (span, doc) = (1 + columns + usize::from(has_docs), prose(&line.doc));
        return put!(
            out,
            "<th class=\"ft-gap\" colspan=\"{span}\">{} {doc}</th></tr>\n",
            Text(&line.head)
        );
    }
    put!(out, "<th>{}</th>", Text(&line.head));
    for column in 0..columns {
        put!(out, "<td>{}</td>", Text(line.cells.get(column).map_or("", String::as_str)));
    }
    if has_docs {
        put!(out, "<td class=\"ft-prose\">{}</td>", prose(&line.doc));
    }
    *out += "</tr>\n";
}
