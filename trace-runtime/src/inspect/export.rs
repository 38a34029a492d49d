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
    pub fn to_mermaid(&self) -> String {
        let mut out = "flowchart TD\n".to_owned();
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
        out
    }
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
