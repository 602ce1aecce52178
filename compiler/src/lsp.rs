//! The language server: the conversation with an editor, over standard input and output.
//!
//! Nothing is kept between requests but the text of the open files, so no answer is stale. Files are
//! checked only while no message waits, which makes one check of a burst of typing.
//!
//! | Module | Job |
//! |---|---|
//! | `protocol` | Positions, URIs and the parameters of messages |
//! | `workspace` | The open files, and the trees around them |
//! | `program` | What each word of a program stands for |
//! | `comments` | Finds the comment that describes a word |
//! | `diagnostics`, `navigation`, `outline`, `hover`, `completion` | One feature each |

mod comments;
mod completion;
mod diagnostics;
mod hover;
mod navigation;
mod outline;
mod program;
mod protocol;
mod workspace;

use std::collections::VecDeque;
use std::io::{self, ErrorKind};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::PathBuf;
use std::process::ExitCode;
use std::sync::mpsc::{self, Receiver};

use anyhow::{Context, Result};
use lsp_server::{ErrorCode, Message, Notification, Request, Response};
use serde_json::{Value, from_value, json};
use sma_runtime::fault::write_diagnostic;

use self::program::Program;
use self::protocol::{Changed, Encoding, Query};
use self::workspace::Workspace;
use crate::project::Wishes;

/// Why a request has no result.
type Refusal = (ErrorCode, String);

#[derive(Clone, Copy, PartialEq, Eq)]
enum Stage {
    Starting,
    Serving,
    ShutDown,
}

struct Server {
    stage: Stage,
    workspace: Workspace,
    /// The open files whose diagnostics may be out of date, the most urgent first.
    unchecked: VecDeque<PathBuf>,
}

/// Serves one editor until it leaves. Leaving with no `shutdown` is a failure, as the protocol says.
pub fn serve(wishes: Wishes) -> Result<ExitCode> {
    let messages = listen()?;
    let workspace = Workspace::new(wishes)?;
    let mut server = Server { stage: Stage::Starting, workspace, unchecked: VecDeque::new() };
    loop {
        let waiting = messages.try_recv().ok();
        if waiting.is_none()
            && let Some(path) = server.unchecked.pop_front()
        {
            let found = guarded(|| Ok(diagnostics::of(&server.workspace, &path)));
            found.map_or(Ok(()), publish)?;
            continue;
        }
        match waiting.or_else(|| messages.recv().ok()) {
            Some(Message::Request(request)) => send(server.respond(request))?,
            Some(Message::Notification(note)) if note.method != "exit" => server.notice(note)?,
            Some(Message::Response(_)) => {}
            _ if server.stage == Stage::ShutDown => return Ok(ExitCode::SUCCESS),
            _ => return Ok(ExitCode::FAILURE),
        }
    }
}

/// The messages on standard input. One that cannot be read is passed over.
fn listen() -> Result<Receiver<Message>> {
    let (sender, receiver) = mpsc::channel();
    let read = move || {
        loop {
            match Message::read(&mut io::stdin().lock()) {
                Ok(Some(message)) => _ = sender.send(message),
                Err(error) if error.kind() == ErrorKind::InvalidData => ignore("a message", &error),
                Ok(None) | Err(_) => return,
            }
        }
    };
    std::thread::Builder::new().spawn(read).context("cannot start reading standard input")?;
    Ok(receiver)
}

fn ignore(what: &str, cause: &dyn std::error::Error) {
    write_diagnostic(&format!("warning: ignored {what}: {:.200}\n", cause.to_string()));
}

fn send(message: impl Into<Message>) -> Result<()> {
    message.into().write(&mut io::stdout().lock()).context("cannot write to the editor")
}

fn publish(diagnostics: Value) -> Result<()> {
    send(Notification::new("textDocument/publishDiagnostics".to_owned(), diagnostics))
}

/// A fault of ours costs one answer, not the session.
fn guarded(work: impl FnOnce() -> Result<Value, Refusal>) -> Result<Value, Refusal> {
    catch_unwind(AssertUnwindSafe(work))
        .unwrap_or_else(|_| Err((ErrorCode::InternalError, "internal error; see the log".into())))
}

impl Server {
    fn respond(&mut self, Request { id, method, params }: Request) -> Response {
        let result = match (self.stage, method.as_str()) {
            (Stage::Starting, "initialize") => Ok(self.initialize(&params)),
            (Stage::Starting, _) => {
                Err((ErrorCode::ServerNotInitialized, "initialize must come first".into()))
            }
            (Stage::ShutDown, _) | (_, "initialize") => {
                Err((ErrorCode::InvalidRequest, format!("it is too late for {method}")))
            }
            (Stage::Serving, "shutdown") => {
                self.stage = Stage::ShutDown;
                self.unchecked.clear();
                Ok(Value::Null)
            }
            (Stage::Serving, _) => guarded(|| self.answer(&method, params)),
        };
        match result {
            Ok(value) => Response::new_ok(id, value),
            Err((code, message)) => Response::new_err(id, code as i32, message),
        }
    }

    fn initialize(&mut self, params: &Value) -> Value {
        self.stage = Stage::Serving;
        let offered = params["capabilities"]["general"]["positionEncodings"].as_array();
        let encoding = offered.into_iter().flatten().find_map(|it| from_value(it.clone()).ok());
        self.workspace.encoding = encoding.unwrap_or(Encoding::Utf16);
        let folders = params["workspaceFolders"].as_array().into_iter().flatten();
        let uris = folders.map(|folder| &folder["uri"]).chain([&params["rootUri"]]);
        self.workspace.set_folders(uris.filter_map(Value::as_str));
        json!({
            "serverInfo": { "name": "sma", "version": env!("CARGO_PKG_VERSION") },
            "capabilities": {
                "positionEncoding": self.workspace.encoding,
                "textDocumentSync": { "openClose": true, "change": protocol::WHOLE_TEXT, "save": true },
                "definitionProvider": true,
                "referencesProvider": true,
                "documentSymbolProvider": true,
                "hoverProvider": true,
                "completionProvider": { "triggerCharacters": ["@", "."] },
            },
        })
    }

    fn answer(&self, method: &str, params: Value) -> Result<Value, Refusal> {
        let feature: fn(&Program, &Query) -> Option<Value> = match method {
            "textDocument/definition" => navigation::definition,
            "textDocument/references" => navigation::references,
            "textDocument/documentSymbol" => outline::outline,
            "textDocument/hover" => hover::hover,
            "textDocument/completion" => completion::completion,
            _ => return Err((ErrorCode::MethodNotFound, format!("there is no method {method}"))),
        };
        let query: Query = from_value(params)
            .map_err(|cause| (ErrorCode::InvalidParams, format!("{method}: {cause}")))?;
        let path = self.workspace.path_of(&query.text_document.uri);
        let program = Program::around(&self.workspace, &path).map_err(|cause| {
            (ErrorCode::RequestFailed, format!("cannot read {}: {cause:#}", path.display()))
        })?;
        Ok(feature(&program, &query).unwrap_or_default())
    }

    fn notice(&mut self, Notification { method, params }: Notification) -> Result<()> {
        match method.as_str() {
            _ if self.stage != Stage::Serving => {}
            "textDocument/didOpen" | "textDocument/didChange" | "textDocument/didClose" => {
                match from_value(params) {
                    Ok(changed) => self.change(changed, method.ends_with("Close"))?,
                    Err(cause) => ignore(&method, &cause),
                }
            }
            "textDocument/didSave" | "workspace/didChangeWatchedFiles" => {
                self.workspace.forget_disk();
                self.unchecked = self.workspace.open_paths().collect();
            }
            _ => {}
        }
        Ok(())
    }

    /// Any other open file may include or call the one that has changed.
    fn change(&mut self, changed: Changed, is_closed: bool) -> Result<()> {
        let Changed { text_document: mut document, mut content_changes } = changed;
        let path = self.workspace.path_of(&document.uri);
        if is_closed {
            self.workspace.close(&path);
            publish(json!({ "uri": document.uri, "diagnostics": [] }))?;
        } else if let Some(text) = content_changes.pop().map(|it| it.text).or(document.text.take())
        {
            self.workspace.open(path.clone(), document, text);
        }
        let (own, others): (Vec<_>, Vec<_>) =
            self.workspace.open_paths().partition(|open| *open == path);
        self.unchecked = own.into_iter().chain(others).collect();
        Ok(())
    }
}
