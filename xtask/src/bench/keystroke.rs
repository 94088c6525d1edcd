//! A keystroke in the parent of 50 open configs, beside a cold load of them.
//!
//! Each keystroke breaks the parent or mends it, so that all 50 get new diagnostics. It is timed
//! from the edit's first byte to the last of those diagnostics.

use std::fs;
use std::io::{BufRead, BufReader, Read, Write};
use std::path::Path;
use std::process::{Child, ChildStdin, ChildStdout, Command, Stdio};
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use serde_json::{Value, json};

use super::Bench;
use super::measure::{Measure, median, medians};
use super::table::{Line, count};
use super::workload::Workload;

const CHILDREN: usize = 50;
const OTHER_PROJECTS: usize = 5_000;
const KEYSTROKES_PER_ROUND: usize = 10;
const PARENT: &str = r#"{"compilerOptions": {"target": "es2022", "module": "node16", "strict": true,
  "declaration": true, "sourceMap": true, "lib": ["es2022", "dom"], "types": ["node"]}}"#;

pub(super) fn lines(bench: &Bench) -> Result<Vec<Line>> {
    let (cfgx, folder) = (bench.cfgx()?, bench.inputs("family", CHILDREN, generate)?);
    let children: Vec<_> = (0..CHILDREN).map(child).collect();
    let mut check = Command::new(&cfgx);
    check.current_dir(&folder).arg("check").args(&children);
    let [cold] = medians(bench.options.rounds, [Measure::WholeProcess(check)])?;

    let mut editor = Editor::start(&cfgx, bench.folder)?;
    for file in children.iter().map(String::as_str).chain(["base.json"]) {
        editor.open(&folder.join(file))?;
    }
    let (parent, keystrokes) =
        (folder.join("base.json"), bench.options.rounds.get() * KEYSTROKES_PER_ROUND);
    let alone = editor.type_in(&parent, keystrokes)?;

    let size = bench.scaled(OTHER_PROJECTS);
    let others = Workload::tsconfigs(bench, size)?;
    for file in fs::read_to_string(others.folder.join(others.list))?.lines() {
        editor.open(&others.folder.join(file))?;
    }
    let among_others = editor.type_in(&parent, keystrokes)?;
    editor.stop()?;

    let work = format!("a keystroke in the parent of {CHILDREN} open tsconfigs");
    let (crowded, beside) =
        (format!("the same, with {} more open", count(size)), "`cfgx check` of the 50");
    Ok(vec![
        Line::cost(&work, beside, [alone, cold], 5.0),
        Line::cost(&crowded, beside, [among_others, cold], 5.0),
    ])
}

fn child(index: usize) -> String {
    format!("project-{index}/tsconfig.json")
}

fn generate(folder: &Path, children: usize) -> Result<()> {
    fs::write(folder.join("base.json"), PARENT)?;
    for index in 0..children {
        let options =
            json!({"outDir": "lib", "rootDir": "src", "tsBuildInfoFile": format!("{index}.json")});
        let config =
            json!({"extends": "../base.json", "compilerOptions": options, "include": ["src"]});
        fs::create_dir(folder.join(format!("project-{index}")))?;
        fs::write(folder.join(child(index)), format!("{config:#}\n"))?;
    }
    Ok(())
}

/// A client of `cfgx lsp`.
struct Editor {
    server: Child,
    input: ChildStdin,
    output: BufReader<ChildStdout>,
    version: usize,
}

impl Editor {
    fn start(cfgx: &Path, root: &Path) -> Result<Self> {
        eprintln!("measuring {cfgx:?} \"lsp\"");
        let mut server =
            Command::new(cfgx).arg("lsp").stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()?;
        let input = server.stdin.take().context("the server has no input")?;
        let output = BufReader::new(server.stdout.take().context("the server has no output")?);
        let mut editor = Self { server, input, output, version: 0 };
        let capabilities =
            json!({"workspace": {"didChangeWatchedFiles": {"dynamicRegistration": true}}});
        let params = json!({"rootUri": uri(root), "capabilities": capabilities});
        editor.send(&json!({"id": 0, "method": "initialize", "params": params}))?;
        editor.receive()?;
        editor.send(&json!({"method": "initialized", "params": {}}))?;
        Ok(editor)
    }

    fn open(&mut self, file: &Path) -> Result<()> {
        let text = fs::read_to_string(file)?;
        let document = json!({"uri": uri(file), "languageId": "jsonc", "version": 0, "text": text});
        self.send(
            &json!({"method": "textDocument/didOpen", "params": {"textDocument": document}}),
        )?;
        let faults = self.next_diagnostics()?;
        ensure!(faults == 0, "{} has {faults} faults", file.display());
        Ok(())
    }

    /// The median seconds of an even number of keystrokes, after which the parent is whole again.
    fn type_in(&mut self, parent: &Path, keystrokes: usize) -> Result<f64> {
        let texts = [(PARENT.replace("strict", "stric"), 1), (PARENT.to_owned(), 0)];
        let mut samples = Vec::new();
        for (text, faults) in texts.iter().cycle().take(keystrokes) {
            self.version += 1;
            let document = json!({"uri": uri(parent), "version": self.version});
            let params = json!({"textDocument": document, "contentChanges": [{"text": text}]});
            let started = Instant::now();
            self.send(&json!({"method": "textDocument/didChange", "params": params}))?;
            for _ in 0..=CHILDREN {
                ensure!(
                    self.next_diagnostics()? == *faults,
                    "a file does not show {faults} faults"
                );
            }
            samples.push(started.elapsed().as_secs_f64());
        }
        Ok(median(samples))
    }

    fn stop(mut self) -> Result<()> {
        self.send(&json!({"id": 1, "method": "shutdown"}))?;
        self.send(&json!({"method": "exit"}))?;
        std::io::copy(&mut self.output, &mut std::io::sink())?;
        ensure!(self.server.wait()?.success(), "the server failed");
        Ok(())
    }

    /// How many diagnostics the next file to be published has.
    fn next_diagnostics(&mut self) -> Result<usize> {
        loop {
            if let Some(diagnostics) = self.receive()?["params"]["diagnostics"].as_array() {
                return Ok(diagnostics.len());
            }
        }
    }

    fn send(&mut self, message: &Value) -> Result<()> {
        let mut message = message.clone();
        message["jsonrpc"] = "2.0".into();
        let body = message.to_string();
        Ok(self
            .input
            .write_all(format!("Content-Length: {}\r\n\r\n{body}", body.len()).as_bytes())?)
    }

    fn receive(&mut self) -> Result<Value> {
        let mut header = String::new();
        for _ in 0..2 {
            self.output.read_line(&mut header)?;
        }
        let length = header.strip_prefix("Content-Length:").context("the server has ended")?;
        let mut body = vec![0; length.trim().parse()?];
        self.output.read_exact(&mut body)?;
        Ok(serde_json::from_slice(&body)?)
    }
}

fn uri(path: &Path) -> String {
    let path = path.to_string_lossy().replace('\\', "/");
    let escaped: String = path.trim_start_matches('/').bytes().map(escape).collect();
    format!("file:///{escaped}")
}

fn escape(byte: u8) -> String {
    match byte {
        b'/' | b'-' | b'.' | b'0'..=b'9' | b'a'..=b'z' => char::from(byte).into(),
        _ => format!("%{byte:02X}"),
    }
}
