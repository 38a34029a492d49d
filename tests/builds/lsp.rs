//! Just enough of a language client to question rust-analyzer about `src/lib.rs`.

use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, Stdio};
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

use serde_json::{Value, json};

use crate::support::Crate;

pub struct Editor {
    server: Child,
    messages: Receiver<Value>,
    uri: String,
    text: String,
    count: u64,
}

impl Editor {
    pub fn open(user: &Crate) -> Editor {
        let program = std::env::var_os("RUST_ANALYZER").unwrap_or("rust-analyzer".into());
        let mut command = user.program(program);
        command.env("CARGO_TARGET_DIR", user.target());
        command.env("CARGO_NET_OFFLINE", "true").stdin(Stdio::piped()).stdout(Stdio::piped());
        let mut server = command.spawn().expect("RUST_ANALYZER names the program");
        let (mut output, (sender, messages)) =
            (BufReader::new(server.stdout.take().unwrap()), channel());
        std::thread::spawn(
            move || while read(&mut output).is_some_and(|it| sender.send(it).is_ok()) {},
        );

        let root = format!("file://{}", user.path().canonicalize().unwrap().display());
        let (uri, text) = (format!("{root}/src/lib.rs"), user.read("src/lib.rs"));
        let mut editor = Editor { server, messages, uri, text, count: 0 };
        let options = json!({
            "checkOnSave": false,
            "cachePriming": { "enable": false },
            "diagnostics": { "experimental": { "enable": true } },
        });
        let capabilities = json!({ "experimental": { "serverStatusNotification": true } });
        editor.request(
            "initialize",
            json!({ "rootUri": root, "capabilities": capabilities, "initializationOptions": options }),
        );
        editor.send(json!({ "method": "initialized", "params": {} }));
        let document =
            json!({ "uri": editor.uri, "languageId": "rust", "version": 0, "text": editor.text });
        editor.send(
            json!({ "method": "textDocument/didOpen", "params": { "textDocument": document } }),
        );
        editor.wait_for(|message| message["params"]["quiescent"] == true);
        editor
    }

    pub fn change(&mut self, text: &str) {
        (self.text, self.count) = (text.to_owned(), self.count + 1);
        let document = json!({ "uri": self.uri, "version": self.count });
        let params = json!({ "textDocument": document, "contentChanges": [{ "text": text }] });
        self.send(json!({ "method": "textDocument/didChange", "params": params }));
    }

    /// Errors and warnings.
    pub fn diagnostics(&mut self) -> Vec<Value> {
        let params = json!({ "textDocument": { "uri": self.uri } });
        let report = self.request("textDocument/diagnostic", params);
        let all = report["items"].as_array().unwrap().iter();
        all.filter(|it| it["severity"].as_u64() <= Some(2)).cloned().collect()
    }

    /// Asks with the cursor at the end of `text`, which must occur once.
    pub fn ask(&mut self, what: &str, text: &str) -> Value {
        assert_eq!(self.text.matches(text).count(), 1, "{text:?}");
        let before = &self.text[..self.text.find(text).unwrap() + text.len()];
        let (line, last) = before.split('\n').enumerate().last().unwrap();
        let position = json!({ "line": line, "character": last.len() });
        let params = json!({ "textDocument": { "uri": self.uri }, "position": position });
        self.request(&format!("textDocument/{what}"), params)
    }

    /// The line that defines the name at the end of `text`.
    pub fn definition(&mut self, text: &str) -> Option<String> {
        let line = self.ask("definition", text)[0]["range"]["start"]["line"].as_u64()?;
        Some(self.text.lines().nth(line as usize)?.trim().to_owned())
    }

    fn request(&mut self, method: &str, params: Value) -> Value {
        const TRY_AGAIN: [i64; 2] = [-32801, -32802];
        loop {
            self.count += 1;
            let id = self.count;
            self.send(json!({ "id": id, "method": method, "params": params }));
            let mut answer = self.wait_for(|it| it["id"] == id && it["method"].is_null());
            match answer["error"]["code"].as_i64() {
                None => return answer["result"].take(),
                Some(code) => assert!(TRY_AGAIN.contains(&code), "{answer}"),
            }
        }
    }

    fn send(&mut self, mut message: Value) {
        message["jsonrpc"] = "2.0".into();
        let (text, input) = (message.to_string(), self.server.stdin.as_mut().unwrap());
        write!(input, "Content-Length: {}\r\n\r\n{text}", text.len()).unwrap();
    }

    fn wait_for(&self, is_it: impl Fn(&Value) -> bool) -> Value {
        let next = || self.messages.recv_timeout(Duration::from_secs(300)).expect("an answer");
        std::iter::repeat_with(next).find(is_it).unwrap()
    }
}

impl Drop for Editor {
    fn drop(&mut self) {
        let _ = (self.server.kill(), self.server.wait());
    }
}

fn read(output: &mut BufReader<impl Read>) -> Option<Value> {
    let headers = output.lines().map_while(Result::ok).take_while(|line| !line.is_empty());
    let lengths = headers.filter_map(|line| line.strip_prefix("Content-Length: ")?.parse().ok());
    let mut body = vec![0; lengths.last()?];
    output.read_exact(&mut body).ok()?;
    serde_json::from_slice(&body).ok()
}
