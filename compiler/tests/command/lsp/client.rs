//! Plays the editor: frames messages by hand, and waits for what the server says.

use std::collections::HashMap;
use std::io::{BufRead, BufReader, Write};
use std::process::{Child, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

use serde_json::{Value, json};

use crate::support::Folder;

/// Only a server that has failed takes this long.
const PATIENCE: Duration = Duration::from_secs(40);

pub struct Client {
    pub folder: Folder,
    server: Child,
    messages: Receiver<Value>,
    /// The latest diagnostics for each URI.
    published: HashMap<String, Value>,
    last_id: u32,
}

fn read_message(output: &mut impl BufRead) -> Option<Value> {
    let mut header = String::new();
    output.read_line(&mut header).ok()?;
    let mut body = vec![0; header.strip_prefix("Content-Length: ")?.trim().parse().ok()?];
    output.read_line(&mut header).ok()?;
    output.read_exact(&mut body).ok()?;
    serde_json::from_slice(&body).ok()
}

/// Such as `2:6-9`: the line and the characters, from 0.
pub fn range(range: &Value) -> String {
    let (start, end) = (&range["start"], &range["end"]);
    format!("{}:{}-{}", start["line"], start["character"], end["character"])
}

impl Client {
    /// A server that has not been initialized.
    pub fn spawn(files: &[(&str, &str)]) -> Client {
        let folder = Folder::with(files);
        let mut command = folder.prepare("lsp --stdio");
        command.env_remove("SMA_SITE").stdin(Stdio::piped()).stdout(Stdio::piped());
        let mut server = command.stderr(Stdio::null()).spawn().unwrap();
        let mut output = BufReader::new(server.stdout.take().unwrap());
        let (sender, messages) = mpsc::channel();
        std::thread::spawn(move || {
            std::iter::from_fn(|| read_message(&mut output)).try_for_each(|it| sender.send(it).ok())
        });
        Client { folder, server, messages, published: HashMap::new(), last_id: 0 }
    }

    pub fn start(files: &[(&str, &str)]) -> Client {
        let mut client = Client::spawn(files);
        client.initialize(json!({}));
        client
    }

    pub fn initialize(&mut self, capabilities: Value) -> Value {
        let params = json!({ "rootUri": self.uri(""), "capabilities": capabilities });
        let response = self.request("initialize", params);
        self.notify("initialized", json!({}));
        response["result"]["capabilities"].clone()
    }

    pub fn uri(&self, name: &str) -> String {
        format!("file://{}", self.folder.path(name).display()).replace(' ', "%20")
    }

    pub fn send(&mut self, body: &str) {
        let input = self.server.stdin.as_mut().unwrap();
        write!(input, "Content-Length: {}\r\n\r\n{body}", body.len()).unwrap();
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        self.send(&json!({ "jsonrpc": "2.0", "method": method, "params": params }).to_string());
    }

    fn receive(&mut self) -> Option<Value> {
        let message = self.messages.recv_timeout(PATIENCE).ok()?;
        if let Some(uri) = message["params"]["uri"].as_str() {
            self.published.insert(uri.to_owned(), message["params"]["diagnostics"].clone());
        }
        Some(message)
    }

    /// The whole response.
    pub fn request(&mut self, method: &str, params: Value) -> Value {
        self.last_id += 1;
        let id = self.last_id;
        let request = json!({ "jsonrpc": "2.0", "id": id, "method": method, "params": params });
        self.send(&request.to_string());
        std::iter::from_fn(|| self.receive()).find(|it| it["id"] == id).expect("no response")
    }

    pub fn open(&mut self, name: &str, text: &str) {
        let document = json!({ "uri": self.uri(name), "version": 1, "text": text });
        self.notify("textDocument/didOpen", json!({ "textDocument": document }));
    }

    pub fn change(&mut self, name: &str, text: &str) {
        let document = json!({ "uri": self.uri(name), "version": 2 });
        let params = json!({ "textDocument": document, "contentChanges": [{ "text": text }] });
        self.notify("textDocument/didChange", params);
    }

    /// Sends `didSave` or `didClose`.
    pub fn tell(&mut self, event: &str, name: &str) {
        let params = json!({ "textDocument": { "uri": self.uri(name) } });
        self.notify(&format!("textDocument/{event}"), params);
    }

    /// The result of a request about a place, which must not fail.
    #[track_caller]
    pub fn ask(&mut self, feature: &str, name: &str, line: u32, character: u32) -> Value {
        let params = json!({
            "textDocument": { "uri": self.uri(name) },
            "position": { "line": line, "character": character },
            "context": { "includeDeclaration": true },
        });
        let response = self.request(&format!("textDocument/{feature}"), params);
        response.get("result").unwrap_or_else(|| panic!("{response}")).clone()
    }

    /// The locations that a request gives, such as `BP/MAIN 2:6-9`, with commas between.
    #[track_caller]
    pub fn places(&mut self, feature: &str, name: &str, line: u32, character: u32) -> String {
        let result = self.ask(feature, name, line, character);
        let all = result.as_array().cloned().unwrap_or(vec![result]);
        let places = all.iter().filter(|it| !it.is_null()).map(|it| self.place(it));
        places.collect::<Vec<_>>().join(", ")
    }

    pub fn place(&self, location: &Value) -> String {
        let name = location["uri"].as_str().unwrap().strip_prefix(&self.uri("")).unwrap();
        format!("{name} {}", range(&location["range"]))
    }

    /// Waits until a file's diagnostics are these, each such as `2:6-9 error undefined-label`.
    #[track_caller]
    pub fn expect(&mut self, name: &str, wanted: &[&str]) -> Value {
        let brief = |it: &Value| {
            let severity = if it["severity"] == 1 { "error" } else { "warning" };
            format!("{} {severity} {}", range(&it["range"]), it["code"].as_str().unwrap_or("-"))
        };
        loop {
            let latest = self.published.get(&self.uri(name)).cloned().unwrap_or_default();
            if latest.as_array().is_some_and(|all| all.iter().map(brief).eq(wanted.iter().copied()))
            {
                return latest;
            }
            assert!(self.receive().is_some(), "wanted {wanted:?}, and the last was {latest:#}");
        }
    }

    pub fn exit(&mut self) -> Option<i32> {
        self.notify("exit", Value::Null);
        self.server.wait().unwrap().code()
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        _ = self.server.kill();
        _ = self.server.wait();
    }
}
