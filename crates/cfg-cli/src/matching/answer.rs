//! One path's answer, as a record or as lines for people.

use std::collections::BTreeMap;
use std::fmt::Display;
use std::io::{self, Write};
use std::path::{Path, is_separator};

use cfg_loader::array::{Cause, ConfigArray, Lookup, NearMiss, Pattern, Status};
use cfg_loader::{Diagnostic, Node, Origin, Renderer, printable};
use serde::Serialize;

use crate::failure::Failure;
use crate::records::{self, Place, Record};

pub(super) struct Answer<'a> {
    input: &'a Path,
    outcome: Outcome<'a>,
    /// Present under `--why`.
    causes: Option<Vec<Cause<'a>>>,
    near_misses: Vec<NearMiss<'a>>,
}

enum Outcome<'a> {
    File(Lookup<'a>),
    Folder { is_ignored: bool },
}

impl<'a> Answer<'a> {
    pub(super) fn new(array: &'a ConfigArray, input: &'a Path, path: &Path, why: bool) -> Self {
        let last = input.as_os_str().as_encoded_bytes().last();
        let (outcome, causes) = if last.is_some_and(|&byte| is_separator(byte.into())) {
            let is_ignored = array.is_folder_ignored(path);
            (Outcome::Folder { is_ignored }, why.then(|| array.why_folder(path)))
        } else {
            (Outcome::File(array.lookup(path)), why.then(|| array.why(path)))
        };
        let near_misses = match outcome {
            Outcome::File(_) if why => array.near_misses(path),
            _ => Vec::new(),
        };
        Self { input, outcome, causes, near_misses }
    }

    pub(super) fn write_record(&self, out: &mut impl Write) -> Result<(), Failure> {
        let record = MatchRecord {
            record: Record { config: self.config()?, ..Record::new(self.input, self.status()) },
            why: self.causes.as_ref().map(|causes| causes.iter().map(CauseRecord::from).collect()),
            near_misses: self.near_misses.iter().map(NearMissRecord::from).collect(),
        };
        Ok(writeln!(out, "{}", records::json(&record)?)?)
    }

    fn status(&self) -> &'static str {
        match &self.outcome {
            Outcome::File(lookup) => lookup.status().as_str(),
            Outcome::Folder { is_ignored: true } => "ignored",
            Outcome::Folder { is_ignored: false } => "included",
        }
    }

    fn config(&self) -> Result<Option<&Node>, Diagnostic> {
        if let Outcome::File(lookup) = &self.outcome { lookup.config() } else { Ok(None) }
    }
}

/// Writes answers for people.
pub(super) struct Lines<'a> {
    array: &'a ConfigArray,
    renderer: Renderer,
    /// Each config's JSON, by its address in the array. Writing it anew would cost more than the lookup.
    configs: BTreeMap<usize, String>,
}

impl<'a> Lines<'a> {
    /// As wide as the longest status and a gap.
    const STATUS_COLUMN: &'static str = "              ";

    pub(super) fn new(array: &'a ConfigArray, renderer: Renderer) -> Self {
        Self { array, renderer, configs: BTreeMap::new() }
    }

    pub(super) fn write(
        &mut self,
        answer: &Answer<'_>,
        out: &mut impl Write,
    ) -> Result<(), Failure> {
        let status = answer.status();
        out.write_all(status.as_bytes())?;
        out.write_all(Self::STATUS_COLUMN.get(status.len()..).unwrap_or(" ").as_bytes())?;
        write_path(answer.input, out)?;
        if let Outcome::File(lookup) = &answer.outcome
            && let Some(config) = lookup.config()?
        {
            let address = std::ptr::from_ref(config).addr();
            let json = match self.configs.get(&address) {
                Some(known) => known,
                None => {
                    let json = format!("  {}", records::json(config)?);
                    self.configs.entry(address).or_insert(json)
                }
            };
            out.write_all(json.as_bytes())?;
        }
        out.write_all(b"\n")?;

        let Some(causes) = &answer.causes else { return Ok(()) };
        let remark = self.remark(answer, causes);
        let causes = causes.iter().map(|cause| placed(&self.renderer, cause.origin(), cause));
        let misses = answer
            .near_misses
            .iter()
            .map(|miss| placed(&self.renderer, miss.pattern.origin(), miss));
        for line in causes.chain(misses).chain(remark) {
            writeln!(out, "  {}", printable(&line))?;
        }
        Ok(())
    }

    /// The part of the reason that no entry stands for.
    fn remark(&self, answer: &Answer<'_>, causes: &[Cause<'_>]) -> Option<String> {
        let base = self.array.base();
        Some(match &answer.outcome {
            Outcome::File(lookup) if lookup.status() == Status::Unconfigured => {
                "no entry gives it a config".to_owned()
            }
            _ if !causes.is_empty() => return None,
            Outcome::Folder { is_ignored: false } => "no global `ignores` covers it".to_owned(),
            Outcome::File(lookup) if lookup.status() == Status::Ignored => {
                "it is the array's own folder; a folder's path needs a final `/`".to_owned()
            }
            _ => format!("it is outside the array's folder, `{}`", self.renderer.path(base)),
        })
    }
}

fn write_path(path: &Path, out: &mut impl Write) -> io::Result<()> {
    let bytes = path.as_os_str().as_encoded_bytes();
    // Plain ASCII needs neither decoding nor escaping. With no early exit, the test is vectorised.
    if bytes.iter().fold(true, |plain, byte| plain & matches!(byte, b' '..=b'~')) {
        out.write_all(bytes)
    } else {
        out.write_all(printable(&path.to_string_lossy()).as_bytes())
    }
}

/// A sentence, after the place that it is about.
pub(super) fn placed(
    renderer: &Renderer,
    origin: Option<&Origin>,
    sentence: impl Display,
) -> String {
    let Some(origin) = origin else { return sentence.to_string() };
    let file = renderer.path(origin.file());
    format!("{file}:{}:{}: {sentence}", origin.line(), origin.column())
}

#[derive(Serialize)]
struct MatchRecord<'a> {
    #[serde(flatten)]
    record: Record<'a>,
    #[serde(skip_serializing_if = "Option::is_none")]
    why: Option<Vec<CauseRecord<'a>>>,
    #[serde(rename = "nearMisses", skip_serializing_if = "Vec::is_empty")]
    near_misses: Vec<NearMissRecord<'a>>,
}

#[derive(Serialize)]
struct NearMissRecord<'a> {
    entry: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    name: Option<&'a str>,
    pattern: Node,
    suggestion: &'a str,
    #[serde(flatten)]
    place: Option<Place<'a>>,
}

impl<'a> From<&'a NearMiss<'a>> for NearMissRecord<'a> {
    fn from(miss: &'a NearMiss<'a>) -> Self {
        Self {
            entry: miss.index,
            name: miss.entry.name(),
            pattern: as_written(miss.pattern),
            suggestion: &miss.suggestion,
            place: miss.pattern.origin().map(Place::from),
        }
    }
}

#[derive(Serialize)]
struct CauseRecord<'a> {
    effect: &'static str,
    entry: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    name: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pattern: Option<Node>,
    #[serde(skip_serializing_if = "Option::is_none")]
    folder: Option<&'a str>,
    #[serde(flatten)]
    place: Option<Place<'a>>,
}

impl<'a> From<&'a Cause<'a>> for CauseRecord<'a> {
    fn from(cause: &'a Cause<'a>) -> Self {
        Self {
            effect: cause.effect.as_str(),
            entry: cause.index,
            name: cause.entry.name(),
            pattern: cause.pattern.map(as_written),
            folder: cause.folder.as_deref(),
            place: cause.origin().map(Place::from),
        }
    }
}

fn as_written(pattern: &Pattern) -> Node {
    match pattern.as_all() {
        Some(parts) => parts.iter().map(as_written).collect(),
        None => pattern.to_string().into(),
    }
}
