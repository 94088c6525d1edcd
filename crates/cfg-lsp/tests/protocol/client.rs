//! A client that talks to a server on another thread, about files in a temporary folder.

use std::collections::BTreeMap;
use std::io::{self, BufRead, BufReader, PipeReader, PipeWriter, Read, Write};
use std::path::PathBuf;
use std::{fs, thread};

use cfg_lsp::Server;
use percent_encoding::percent_decode_str;
use serde_json::{Value, json};

pub(crate) struct Client {
    input: PipeWriter,
    output: BufReader<PipeReader>,
    server: thread::JoinHandle<io::Result<()>>,
    folder: tempfile::TempDir,
    version: i32,
    /// The diagnostics of each file that has any, by its name.
    pub(crate) shown: BTreeMap<String, Vec<Value>>,
    /// The watchers of each registration that holds.
    pub(crate) watchers: BTreeMap<String, Vec<Value>>,
    pub(crate) log: Vec<String>,
}

pub(crate) fn modern() -> Value {
    json!({
        "workspace": {"didChangeWatchedFiles": {"dynamicRegistration": true, "relativePatternSupport": true}},
        "textDocument": {"hover": {"contentFormat": ["markdown"]}},
    })
}

impl Client {
    /// A client that has said nothing yet.
    pub(crate) fn connect(server: Server, files: &[(&str, &str)]) -> Self {
        let ((requests, input), (output, answers)) = (io::pipe().unwrap(), io::pipe().unwrap());
        let client = Self {
            input,
            output: BufReader::new(output),
            server: thread::spawn(move || server.serve(requests, answers)),
            folder: tempfile::tempdir().unwrap(),
            version: 0,
            shown: BTreeMap::new(),
            watchers: BTreeMap::new(),
            log: Vec::new(),
        };
        files.iter().for_each(|(file, text)| client.write(file, text));
        client
    }

    pub(crate) fn start(server: Server, capabilities: Value, files: &[(&str, &str)]) -> Self {
        let mut client = Self::connect(server, files);
        client.initialize("", capabilities);
        client
    }

    pub(crate) fn initialize(&mut self, root: &str, capabilities: Value) -> Value {
        let params = json!({"rootUri": self.uri(root), "capabilities": capabilities});
        let answer = self.request("initialize", params);
        self.notify("initialized", json!({}));
        answer["result"]["capabilities"].clone()
    }

    pub(crate) fn path(&self, file: &str) -> PathBuf {
        self.folder.path().canonicalize().unwrap().join(file)
    }

    /// Nothing in it is escaped, as with the most careless of editors.
    pub(crate) fn uri(&self, file: &str) -> String {
        let root = self.path("").to_string_lossy().replace(r"\\?\", "/").replace('\\', "/");
        format!("file://{root}{file}")
    }

    pub(crate) fn name(&self, uri: &Value) -> String {
        let uri = percent_decode_str(uri.as_str().unwrap()).decode_utf8().unwrap();
        uri.strip_prefix(&self.uri("")).unwrap_or(&uri).to_owned()
    }

    pub(crate) fn write(&self, file: &str, text: &str) {
        fs::create_dir_all(self.path(file).parent().unwrap()).unwrap();
        fs::write(self.path(file), text).unwrap();
    }

    pub(crate) fn send_bytes(&mut self, bytes: &[u8]) {
        self.input.write_all(bytes).unwrap();
    }

    pub(crate) fn send(&mut self, body: impl AsRef<[u8]>) {
        let header = format!("Content-Length: {}\r\n\r\n", body.as_ref().len());
        self.send_bytes(&[header.as_bytes(), body.as_ref()].concat());
    }

    pub(crate) fn notify(&mut self, method: &str, params: Value) {
        self.send(json!({"jsonrpc": "2.0", "method": method, "params": params}).to_string());
    }

    pub(crate) fn request(&mut self, method: &str, params: Value) -> Value {
        self.send(
            json!({"jsonrpc": "2.0", "id": 1, "method": method, "params": params}).to_string(),
        );
        self.response()
    }

    /// Reads up to the next response.
    pub(crate) fn response(&mut self) -> Value {
        loop {
            let message = self.receive();
            if message.get("method").is_none() {
                return message;
            }
        }
    }

    /// Reads one message. Any byte that is not protocol fails the test.
    pub(crate) fn receive(&mut self) -> Value {
        let mut header = String::new();
        (0..2).for_each(|_| _ = self.output.read_line(&mut header).unwrap());
        let length = header.strip_prefix("Content-Length: ").expect("a header");
        let mut body = vec![0; length.trim().parse().unwrap()];
        self.output.read_exact(&mut body).unwrap();
        let message: Value = serde_json::from_slice(&body).unwrap();
        assert_eq!(message["jsonrpc"], "2.0");
        if let Some(method) = message["method"].as_str() {
            self.hear(method, &message["params"]);
        }
        message
    }

    fn hear(&mut self, method: &str, params: &Value) {
        let list = |value: &Value| value.as_array().unwrap().clone();
        let text = |value: &Value| value.as_str().unwrap().to_owned();
        match method {
            "textDocument/publishDiagnostics" => {
                self.shown.insert(self.name(&params["uri"]), list(&params["diagnostics"]));
                self.shown.retain(|_, diagnostics| !diagnostics.is_empty());
            }
            "client/registerCapability" => {
                let new = &params["registrations"][0];
                self.watchers.insert(text(&new["id"]), list(&new["registerOptions"]["watchers"]));
            }
            "client/unregisterCapability" => {
                self.watchers.remove(&text(&params["unregisterations"][0]["id"])).unwrap();
            }
            "window/logMessage" => self.log.push(text(&params["message"])),
            _ => panic!("unexpected `{method}`"),
        }
    }

    /// The server catches up before it answers any request.
    pub(crate) fn settle(&mut self) {
        self.request("test/settle", Value::Null);
    }

    pub(crate) fn open(&mut self, file: &str) {
        self.open_with(file, &fs::read_to_string(self.path(file)).unwrap());
    }

    pub(crate) fn open_with(&mut self, file: &str, text: &str) {
        let document = json!({"uri": self.uri(file), "languageId": "", "version": 0, "text": text});
        self.notify("textDocument/didOpen", json!({"textDocument": document}));
    }

    pub(crate) fn edit(&mut self, file: &str, text: &str) {
        self.change(file, json!([{"text": text}]));
    }

    pub(crate) fn change(&mut self, file: &str, changes: Value) {
        self.version += 1;
        let document = json!({"uri": self.uri(file), "version": self.version});
        let params = json!({"textDocument": document, "contentChanges": changes});
        self.notify("textDocument/didChange", params);
    }

    pub(crate) fn close(&mut self, file: &str) {
        self.notify("textDocument/didClose", json!({"textDocument": {"uri": self.uri(file)}}));
    }

    pub(crate) fn report_change(&mut self, file: &str) {
        let changes = json!([{"uri": self.uri(file), "type": 2}]);
        self.notify("workspace/didChangeWatchedFiles", json!({"changes": changes}));
    }

    /// Each diagnostic that is shown, as `file line:character-character code`.
    pub(crate) fn faults(&mut self) -> Vec<String> {
        self.settle();
        let all = self.shown.iter().flat_map(|(file, all)| all.iter().map(move |it| (file, it)));
        all.map(|(file, it)| {
            format!("{file} {} {}", span(&it["range"]), it["code"].as_str().unwrap())
        })
        .collect()
    }

    pub(crate) fn ask(&mut self, method: &str, file: &str, line: u32, character: u32) -> Value {
        let position = json!({"line": line, "character": character});
        let params = json!({"textDocument": {"uri": self.uri(file)}, "position": position});
        let answer = self.request(&format!("textDocument/{method}"), params);
        answer.get("result").unwrap_or_else(|| panic!("{answer}")).clone()
    }

    pub(crate) fn place(&self, location: &Value) -> String {
        format!("{} {}", self.name(&location["uri"]), span(&location["range"]))
    }

    /// Closes the server's input, and gives its result.
    pub(crate) fn leave(self) -> io::Result<()> {
        drop(self.input);
        self.server.join().unwrap()
    }

    /// Closes the server's output alone, makes it write, and gives its result.
    pub(crate) fn stop_listening(mut self) -> io::Result<()> {
        drop(self.output);
        self.input.write_all(b"Content-Length: 1\r\n\r\n?").unwrap();
        self.server.join().unwrap()
    }
}

pub(crate) fn span(range: &Value) -> String {
    let (start, end) = (&range["start"], &range["end"]);
    assert_eq!(start["line"], end["line"], "{range}");
    format!("{}:{}-{}", start["line"], start["character"], end["character"])
}

/// A server for files named `app.*`, by Heft's rules with objects merged.
pub(crate) fn server() -> Server {
    serving(
        cfg_loader::Loader::builder().change_rules(|it| it.objects(cfg_loader::Strategy::Merge)),
    )
}

pub(crate) fn serving(builder: cfg_loader::LoaderBuilder) -> Server {
    Server::new(builder.build().unwrap(), |file| file.file_stem().is_some_and(|stem| stem == "app"))
}
