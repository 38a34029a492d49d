//! The graph in the languages of other tools.

use super::Program;
use super::diagram::{Link, Shape};
use super::markup::{printable, put};

impl Program {
    /// The graph for Graphviz. A decision that has a name or that states share is a node of its own.
    pub fn to_dot(&self) -> String {
        let mut out = format!("digraph {} {{\n", dot_text(self.name()));
        out += "    node [fontname=monospace];\n    edge [fontname=monospace];\n";
        for (id, node) in self.diagram.nodes.iter().enumerate() {
            let shape = match node.shape {
                Shape::Terminal => "oval",
                Shape::Operation => "box",
                Shape::Waiting => "parallelogram",
                Shape::Decision => "hexagon",
            };
            put!(out, "    n{id} [label={}, shape={shape}];\n", dot_text(&node.label));
        }
        for link in &self.diagram.links {
            let style = if link.unwitnessed.is_some() { ", style=dashed" } else { "" };
            put!(
                out,
                "    n{} -> n{} [label={}{style}];\n",
                link.from,
                link.to,
                dot_text(&label(link))
            );
        }
        if let Some(note) = &self.diagram.note {
            put!(out, "    note [label={}, shape=note];\n", dot_text(note));
        }
        out + "}\n"
    }

    /// The same graph as a Mermaid flowchart.
    ///
    /// By default, Mermaid refuses more than 500 edges or 50,000 characters, and a diagram cannot
    /// raise those limits itself. Set `maxEdges` and `maxTextSize` in `mermaid.initialize`, or
    /// give [`to_dot`](Self::to_dot) to Graphviz. A graph past a limit has a comment that says so.
    pub fn to_mermaid(&self) -> String {
        let mut out = String::new();
        for (id, node) in self.diagram.nodes.iter().enumerate() {
            let (open, close) = match node.shape {
                Shape::Terminal => ("([", "])"),
                Shape::Operation => ("[", "]"),
                Shape::Waiting => ("[/", "/]"),
                Shape::Decision => ("{{", "}}"),
            };
            put!(out, "    n{id}{open}{}{close}\n", mermaid_text(&node.label));
        }
        for link in &self.diagram.links {
            let arrow = if link.unwitnessed.is_some() { "-.->" } else { "-->" };
            let label = Some(label(link)).filter(|label| !label.is_empty());
            let label =
                label.map(|label| format!("|{}|", mermaid_text(&label))).unwrap_or_default();
            put!(out, "    n{} {arrow}{label} n{}\n", link.from, link.to);
        }
        if let Some(note) = &self.diagram.note {
            put!(out, "    note>{}]\n", mermaid_text(note));
        }
        format!("flowchart TD\n{}{out}", mermaid_advice(self.diagram.links.len(), &out))
    }
}

/// A comment for a graph that Mermaid's default settings refuse, and else nothing.
fn mermaid_advice(edges: usize, body: &str) -> String {
    const MAX_EDGES: usize = 500;
    const MAX_TEXT_SIZE: usize = 50_000;

    // Mermaid counts as JavaScript does. The first line counts too.
    let size = "flowchart TD\n".len() + body.encode_utf16().count();
    if edges <= MAX_EDGES && size <= MAX_TEXT_SIZE {
        return String::new();
    }
    // The margin is for versions that count this comment.
    let (max_edges, max_size) = (edges.max(MAX_EDGES), (size + 1000).max(MAX_TEXT_SIZE));
    format!(
        "    %% By default, Mermaid draws at most {MAX_EDGES} edges and {MAX_TEXT_SIZE} characters. \
         This graph has {edges} and {size}.\n    \
         %% Pass `maxEdges: {max_edges}, maxTextSize: {max_size}` to mermaid.initialize, \
         or draw to_dot() with Graphviz.\n"
    )
}

fn label(link: &Link) -> String {
    link.label() + if link.is_inferred && !link.guard.is_empty() { "\n(inferred)" } else { "" }
}

fn dot_text(text: &str) -> String {
    let mut out = String::new();
    for letter in text.chars() {
        match letter {
            '"' | '\\' => out.extend(['\\', letter]),
            '\n' => out += "\\n",
            // Graphviz reads entities even in plain labels.
            '&' => out += "&amp;",
            _ => out.push(printable(letter)),
        }
    }
    format!("\"{out}\"")
}

/// Mermaid reads HTML, Markdown and more in a label, so only what is known to be harmless stays.
fn mermaid_text(text: &str) -> String {
    let mut out = String::new();
    let mut before = ' ';
    for letter in text.chars() {
        match letter {
            '\n' => out += "<br>",
            '_' if before.is_alphanumeric() => out.push(letter),
            '.' if !before.is_ascii_digit() => out.push(letter),
            _ if letter.is_alphanumeric() || " ()!=,@".contains(letter) => out.push(letter),
            _ => put!(out, "#{};", u32::from(printable(letter))),
        }
        before = letter;
    }
    format!("\"{out}\"")
}

#[cfg(test)]
mod tests {
    use super::mermaid_advice;

    #[test]
    fn advice_begins_just_past_each_limit() {
        let longest = "é".repeat(50_000 - "flowchart TD\n".len());
        assert_eq!(mermaid_advice(500, &longest), "");
        assert!(mermaid_advice(501, "").contains("`maxEdges: 501, maxTextSize: 50000`"));
        assert!(mermaid_advice(9, &(longest + "x")).contains("maxEdges: 500, maxTextSize: 51001"));
    }
}
