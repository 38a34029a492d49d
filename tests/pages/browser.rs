//! The player in headless Chromium: `cargo test --test pages -- --ignored`. `CHROMIUM` names another
//! binary than the `chromium` on the path.

use std::process::Command;
use std::{env, fs};

use tempfile::TempDir;

use crate::programs::{Pairs, collatz_program, hostile_program};

const FLAGS: &str = "--headless --disable-gpu --disable-quic --no-first-run --disable-sync \
    --disable-background-networking --disable-component-update --timeout=30000 --dump-dom";

/// Runs `script` at the end of `page`, and gives the lines that it has put in the title.
fn run(page: &str, script: &str) -> Vec<String> {
    let folder = TempDir::new().unwrap();
    let file = folder.path().join("page.html");
    fs::write(&file, page.replace("</body>", &format!("<script>{script}</script></body>")))
        .unwrap();
    let mut chromium = Command::new(env::var_os("CHROMIUM").unwrap_or("chromium".into()));
    chromium.args(FLAGS.split_whitespace());
    chromium.arg(format!("--user-data-dir={}", folder.path().join("profile").display()));
    // Chromium refuses to start as root with its sandbox.
    #[cfg(unix)]
    if std::os::unix::fs::MetadataExt::uid(&file.metadata().unwrap()) == 0 {
        chromium.arg("--no-sandbox");
    }
    let output = chromium.arg(&file).output().expect("Chromium is installed");
    let dom = String::from_utf8_lossy(&output.stdout);
    let title = dom.split_once("<title>").and_then(|it| it.1.split_once("</title>"));
    let title = title.unwrap_or_else(|| panic!("{}", String::from_utf8_lossy(&output.stderr))).0;
    title
        .split(" ¶ ")
        .map(|line| line.replace("&gt;", ">").replace("&lt;", "<").replace("&amp;", "&"))
        .collect()
}

#[test]
#[ignore = "needs Chromium"]
fn the_player_steps_and_finds_witnesses_with_three_programs_on_a_page() {
    let others = Pairs::program().fragment() + &hostile_program().fragment() + "</body>";
    let page = collatz_program().to_html().replace("</body>", &others);
    let expected = [
        "at rest: 0 lit",
        "button: Row 1: start → halve if !(n == 1) && n.is_multiple_of(2) / n = 3, steps = 1",
        "lit: halve / row 1 / 2 links",
        "keys: Row 2: halve → triple if !(n == 1) && !n.is_multiple_of(2) / n = 10, steps = 2",
        "gap: Row 4: .. 3 steps left out / ",
        "after it: Row 5: halve → halve if !(n == 1) && n.is_multiple_of(2) / n = 2, steps = 7",
        "end: halve → end if n == 1 / n = 1, steps = 8",
        "keys of the page: s outside",
        "other programs: 0 lit",
        "edge: Trace 1: 3",
        "witness: Row 3: triple → halve (inferred) / n = 5, steps = 3",
        "operation: Trace 1: 2 Trace 2: 13",
        "unwitnessed: unwitnessed: nothing to do",
        "escape: 0 lit",
        "output: Row 3: read@2 → emit (inferred) / sum = 0, output = 7",
        "pause: Row 4: emit → read@1 (inferred) / sum = 0",
        r#"markup: text = "/script>|`\"'\\&</script>|`\"'\\&" / 0 images"#,
    ];
    assert_eq!(run(&page, include_str!("browser.js")), expected);
}
