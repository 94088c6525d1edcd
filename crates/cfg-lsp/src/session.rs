//! One client's conversation: its stages, and the handler of each method.

use std::io;
use std::ops::ControlFlow;

use cfg_loader::Source;
use lsp_server::{ErrorCode, Notification, Request, Response};
use lsp_types::notification::{LogMessage, PublishDiagnostics};
use lsp_types::{
    DidChangeTextDocumentParams, DidChangeWatchedFilesParams, DidCloseTextDocumentParams,
    DidOpenTextDocumentParams, DidSaveTextDocumentParams, LogMessageParams, MessageType,
    ServerInfo, TextDocumentSyncKind,
};
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use crate::client::Client;
use crate::definition::definition;
use crate::diagnostics::Published;
use crate::fixes::fixes;
use crate::hover::hover;
use crate::transport::{Incoming, Output};
use crate::uri;
use crate::watchers::Watchers;
use crate::workspace::{Loaders, Workspace};

pub(crate) struct Session<'a> {
    stage: Stage,
    info: ServerInfo,
    output: Output<'a>,
    published: Published,
    watchers: Watchers,
    /// Whether the client's last request or notification was an edit.
    is_typing: bool,
}

enum Stage {
    New(Loaders),
    Running(Box<Workspace>),
    ShutDown,
}

/// Why a message was not served.
struct Refusal(ErrorCode, String);

impl<'a> Session<'a> {
    pub(crate) fn new(loaders: Loaders, info: ServerInfo, output: Output<'a>) -> Self {
        let (published, watchers) = Default::default();
        Self { stage: Stage::New(loaders), info, output, published, watchers, is_typing: false }
    }

    /// Serves one message, and breaks at `exit`.
    pub(crate) fn handle(&mut self, message: Incoming) -> io::Result<ControlFlow<()>> {
        match message {
            Incoming::Request(Request { id, method, params }) => {
                self.is_typing = false;
                self.catch_up()?;
                let answer = self.answer(&method, params);
                self.output.send(match answer {
                    Ok(result) => Response::new_ok(id, result),
                    Err(Refusal(code, message)) => Response::new_err(id, code as i32, message),
                })?;
            }
            Incoming::Notification(Notification { method, .. }) if method == "exit" => {
                return match self.stage {
                    Stage::ShutDown => Ok(ControlFlow::Break(())),
                    _ => Err(io::Error::other("the client sent `exit` without `shutdown`")),
                };
            }
            Incoming::Notification(Notification { method, params }) => {
                self.is_typing = method == "textDocument/didChange";
                if let Stage::Running(workspace) = &mut self.stage
                    && let Err(Refusal(_, why)) = note(workspace, &method, params)
                {
                    let (typ, message) = (MessageType::ERROR, format!("`{method}`: {why}"));
                    self.output.notify::<LogMessage>(LogMessageParams { typ, message })?;
                }
                // The client may drop a closed file's diagnostics, and need them again at once.
                if method == "textDocument/didClose" {
                    self.catch_up()?;
                }
            }
            Incoming::Response => {}
            Incoming::Malformed(malformed) => self.output.refuse(malformed)?,
        }
        Ok(ControlFlow::Continue(()))
    }

    /// Loads what the changes so far affect, and tells the client.
    pub(crate) fn catch_up(&mut self) -> io::Result<()> {
        let Stage::Running(workspace) = &mut self.stage else { return Ok(()) };
        let news = workspace.reload();
        for file in &news.files {
            for params in self.published.update(workspace, file, &self.info.name) {
                self.output.notify::<PublishDiagnostics>(params)?;
            }
        }
        if workspace.client.watches_files {
            self.watchers.update(workspace, news.dependencies);
        }
        if self.is_typing { Ok(()) } else { self.renew_watchers() }
    }

    /// Whether new watchers wait for a pause in typing. Each keystroke in `extends` names another
    /// file, and a client may scan the whole workspace for each registration.
    pub(crate) fn awaits_a_pause(&self) -> bool {
        self.is_typing && self.watchers.are_outdated()
    }

    pub(crate) fn renew_watchers(&mut self) -> io::Result<()> {
        match &self.stage {
            Stage::Running(workspace) if self.watchers.are_outdated() => {
                self.watchers.register(workspace.client.takes_relative_patterns, &mut self.output)
            }
            _ => Ok(()),
        }
    }

    fn answer(&mut self, method: &str, params: Value) -> Result<Value, Refusal> {
        let refuse = |code, why: &str| Err(Refusal(code, why.into()));
        match (&self.stage, method) {
            (Stage::New(_), "initialize") => Ok(self.initialize(&params)),
            (Stage::New(_), _) => {
                refuse(ErrorCode::ServerNotInitialized, "send `initialize` first")
            }
            (Stage::ShutDown, _) => refuse(ErrorCode::InvalidRequest, "the server has shut down"),
            (_, "initialize") => refuse(ErrorCode::InvalidRequest, "`initialize` was sent already"),
            (_, "shutdown") => {
                self.stage = Stage::ShutDown;
                Ok(Value::Null)
            }
            (Stage::Running(workspace), "textDocument/hover") => {
                Ok(json!(hover(workspace, &parse(params)?)))
            }
            (Stage::Running(workspace), "textDocument/definition") => {
                Ok(json!(definition(workspace, &parse(params)?)))
            }
            (Stage::Running(workspace), "textDocument/codeAction") => {
                Ok(json!(fixes(workspace, &parse(params)?, &self.info.name).unwrap_or_default()))
            }
            _ => refuse(ErrorCode::MethodNotFound, &format!("there is no method `{method}`")),
        }
    }

    fn initialize(&mut self, params: &Value) -> Value {
        let Stage::New(loaders) = std::mem::replace(&mut self.stage, Stage::ShutDown) else {
            unreachable!("only a new session is initialized");
        };
        let client = Client::new(params, &loaders.reader);
        // Configs are small, and with whole texts a lost message is made good by the next.
        let sync = json!({"openClose": true, "change": TextDocumentSyncKind::FULL, "save": true});
        let capabilities = json!({
            "positionEncoding": client.encoding(),
            "textDocumentSync": sync,
            "hoverProvider": true,
            "definitionProvider": true,
            "codeActionProvider": {"codeActionKinds": ["quickfix"]},
        });
        self.stage = Stage::Running(Workspace::new(loaders, client).into());
        json!({"capabilities": capabilities, "serverInfo": self.info})
    }
}

/// Takes in a notification. One that is unknown is ignored, as the protocol asks.
fn note(workspace: &mut Workspace, method: &str, params: Value) -> Result<(), Refusal> {
    match method {
        "textDocument/didOpen" => {
            let DidOpenTextDocumentParams { text_document: it } = parse(params)?;
            workspace.set_text(it.uri, it.version, it.text);
        }
        "textDocument/didChange" => change(workspace, parse(params)?),
        "textDocument/didClose" => {
            workspace.close(&parse::<DidCloseTextDocumentParams>(params)?.text_document.uri);
        }
        // With no watchers, saving is how a user has the server look at the disk again.
        "textDocument/didSave" if !workspace.client.watches_files => workspace.invalidate_all(),
        "textDocument/didSave" => {
            workspace.invalidate(&parse::<DidSaveTextDocumentParams>(params)?.text_document.uri);
        }
        "workspace/didChangeWatchedFiles" => {
            for event in parse::<DidChangeWatchedFilesParams>(params)?.changes {
                workspace.invalidate(&event.uri);
            }
        }
        _ => {}
    }
    Ok(())
}

/// Ranges were not asked for, but are applied if they come.
fn change(workspace: &mut Workspace, params: DidChangeTextDocumentParams) {
    let DidChangeTextDocumentParams { text_document, content_changes } = params;
    let Some(document) = workspace.document(&text_document.uri) else { return };
    let mut text = document.text.clone();
    for change in content_changes {
        match change.range {
            Some(range) => {
                let source = Source::new("", text.as_str());
                let [start, end] =
                    [range.start, range.end].map(|it| workspace.client.offset(&source, it));
                text.replace_range(start.min(end)..start.max(end), &change.text);
            }
            None => text = change.text,
        }
    }
    workspace.set_text(text_document.uri, text_document.version, text);
}

fn parse<T: DeserializeOwned>(mut params: Value) -> Result<T, Refusal> {
    let mend = |holder: &mut Value| {
        if let Some(Value::String(uri)) = holder.get_mut("uri") {
            *uri = uri::mended(uri);
        }
    };
    params.get_mut("textDocument").into_iter().for_each(mend);
    params.get_mut("changes").and_then(Value::as_array_mut).into_iter().flatten().for_each(mend);
    serde_json::from_value(params).map_err(|why| Refusal(ErrorCode::InvalidParams, why.to_string()))
}
