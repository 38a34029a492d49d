//! The user's text stays text in every format.

use crate::programs::hostile_program;

/// The guard `text.starts_with("</script>|`\"'\\&")` from its quote on.
const GUARD_IN_MARKUP: &str = r"&#34;&lt;/script&gt;&#124;&#96;\&#34;&#39;\\&amp;&#34;";

#[test]
fn in_html() {
    let page = hostile_program().to_html();
    assert_eq!(page.matches("</script>").count(), 1);
    for markup in ["<b>", "<i>", "<img", "<!--", "-->", "\n\n", "\u{1}"] {
        assert!(!page.contains(markup), "{markup:?}");
    }
    assert_eq!(page.matches("<table>").count(), page.matches("</table>").count());
    assert!(page.contains(GUARD_IN_MARKUP));
    assert!(page.contains("&lt;/script&gt;&lt;b&gt;bold&lt;/b&gt; &#124; &#96;&lt;i&gt;&#96;"));
}

#[test]
fn in_svg() {
    let svg = hostile_program().to_svg();
    for markup in ["script>", "<b>", "]]>", "\u{1}"] {
        assert!(!svg.contains(markup), "{markup:?}");
    }
    assert!(svg.contains(GUARD_IN_MARKUP));
}

#[test]
fn in_dot() {
    let dot = hostile_program().to_dot();
    assert!(dot.contains(r#"[label="text.starts_with(\"</script>|`\\\"'\\\\&amp;\")"];"#), "{dot}");
    assert!(dot.contains(r#"[label="unwitnessed: <b>|`\"\n\n--> ]]>�", style=dashed];"#), "{dot}");
}

#[test]
fn in_mermaid() {
    let mermaid = hostile_program().to_mermaid();
    let guard =
        r#"-->|"text.starts_with(#34;#60;#47;script#62;#124;#96;#92;#34;#39;#92;#92;#38;#34;)"|"#;
    let reason =
        r#"-.->|"unwitnessed#58; #60;b#62;#124;#96;#34;<br><br>#45;#45;#62; #93;#93;#62;#65533;"|"#;
    assert!(mermaid.contains(guard) && mermaid.contains(reason), "{mermaid}");
}
