//! Messages as bytes.
//!
//! `lsp-server`'s own reader stops at the first malformed message, and allocates whatever length a
//! header claims. This one reports such a message and finds the next. A body has no line end of
//! its own, so after a frame that lacks its length the next header stands at the end of a line:
//!
//! ```text
//! Content-Length: many␍␊␍␊{"method": "lost"}Content-Length: 18␍␊␍␊{"method": "next"}
//! ```

use std::io::{self, BufRead, BufReader, Read, Write};
use std::sync::mpsc::SyncSender;

use lsp_server::{ErrorCode, Message, Notification, Request};
use serde_json::{Value, json};

const LONGEST_BODY: u64 = 1 << 28;
const LONGEST_LINE: u64 = 1 << 12;

pub(crate) enum Incoming {
    Request(Request),
    Notification(Notification),
    /// An answer to one of our requests, none of which has a result.
    Response,
    Malformed(Malformed),
}

pub(crate) struct Malformed {
    /// `null` if it cannot be known.
    id: Value,
    code: ErrorCode,
    message: String,
}

/// Passes messages on, until `exit`, the end of the input, or the end of the server.
pub(crate) fn forward(input: impl Read, sender: &SyncSender<io::Result<Incoming>>) {
    let mut input = BufReader::new(input);
    while let Some(message) = read(&mut input).transpose() {
        let is_last = match &message {
            Ok(Incoming::Notification(notification)) => notification.method == "exit",
            Ok(_) => false,
            Err(_) => true,
        };
        if sender.send(message).is_err() || is_last {
            return;
        }
    }
}

fn read(input: &mut impl BufRead) -> io::Result<Option<Incoming>> {
    let (mut length, mut has_headers) = (None, false);
    loop {
        let Some(line) = read_line(input)? else { return Ok(None) };
        if line.is_empty() && has_headers {
            break;
        }
        has_headers |= !line.is_empty();
        if let Some((_, value)) = line.rsplit_once("content-length:") {
            length = value.trim().parse().ok().filter(|&length| length <= LONGEST_BODY);
        }
    }
    let Some(length) = length else {
        let message = format!("a message needs a `Content-Length` of at most {LONGEST_BODY}");
        return Ok(Some(malformed(Value::Null, ErrorCode::ParseError, message)));
    };
    let mut body = Vec::new();
    if input.take(length).read_to_end(&mut body)? < length as usize {
        return Ok(None);
    }
    Ok(Some(parse(&body)))
}

/// The next line, trimmed and in lower case. Of a long one only the end is kept.
fn read_line(input: &mut impl BufRead) -> io::Result<Option<String>> {
    let mut line = Vec::new();
    while !line.ends_with(b"\n") {
        line.drain(..line.len().saturating_sub(LONGEST_LINE as usize));
        if input.take(LONGEST_LINE).read_until(b'\n', &mut line)? == 0 {
            return Ok(None);
        }
    }
    Ok(Some(String::from_utf8_lossy(&line).trim().to_ascii_lowercase()))
}

fn parse(body: &[u8]) -> Incoming {
    let message: Value = match serde_json::from_slice(body) {
        Ok(message) => message,
        Err(error) => return malformed(Value::Null, ErrorCode::ParseError, error.to_string()),
    };
    let has = |key| message.get(key).is_some();
    if !has("method") && (has("result") || has("error")) {
        return Incoming::Response;
    }
    let id = message.get("id").cloned();
    let parsed = match id {
        _ if !message.is_object() => Err(serde::de::Error::custom("a message must be an object")),
        Some(_) => serde_json::from_value(message).map(Incoming::Request),
        None => serde_json::from_value(message).map(Incoming::Notification),
    };
    parsed.unwrap_or_else(|error| {
        let id = id.filter(|id| id.is_number() || id.is_string()).unwrap_or_default();
        malformed(id, ErrorCode::InvalidRequest, error.to_string())
    })
}

fn malformed(id: Value, code: ErrorCode, message: String) -> Incoming {
    Incoming::Malformed(Malformed { id, code, message })
}

/// The way to the client.
pub(crate) struct Output<'a> {
    stream: &'a mut dyn Write,
    last_id: i32,
}

impl<'a> Output<'a> {
    pub(crate) fn new(stream: &'a mut dyn Write) -> Self {
        Self { stream, last_id: 0 }
    }

    pub(crate) fn send(&mut self, message: impl Into<Message>) -> io::Result<()> {
        message.into().write(&mut self.stream)
    }

    pub(crate) fn notify<N>(&mut self, params: N::Params) -> io::Result<()>
    where
        N: lsp_types::notification::Notification,
    {
        self.send(Notification::new(N::METHOD.into(), params))
    }

    pub(crate) fn request<R>(&mut self, params: R::Params) -> io::Result<()>
    where
        R: lsp_types::request::Request,
    {
        self.last_id = self.last_id.wrapping_add(1);
        self.send(Request::new(self.last_id.into(), R::METHOD.into(), params))
    }

    /// JSON-RPC answers with a `null` id here, which `lsp-server`'s responses cannot hold.
    pub(crate) fn refuse(&mut self, Malformed { id, code, message }: Malformed) -> io::Result<()> {
        let error = json!({"code": code as i32, "message": message});
        let body = json!({"jsonrpc": "2.0", "id": id, "error": error}).to_string();
        write!(self.stream, "Content-Length: {}\r\n\r\n{body}", body.len())?;
        self.stream.flush()
    }
}
