//! A config in the manner of `git blame`.

use std::collections::HashMap;
use std::io::{self, Write};
use std::path::{MAIN_SEPARATOR, Path, PathBuf};

use cfg_loader::{Config, Explanation, Node, Reason, Step, printable, relative};

use crate::terminal::wants_color;

/// A longer path in the margin loses its first folders, if the rest still tells it apart.
const MARGIN: usize = 40;

pub(crate) struct Blame<'a> {
    config: &'a Config,
    working_folder: PathBuf,
    short_names: HashMap<&'a Path, String>,
    /// What starts and ends faint text.
    faint: (&'static str, &'static str),
}

struct Line {
    place: String,
    text: String,
    remark: String,
}

impl<'a> Blame<'a> {
    pub(crate) fn new(config: &'a Config, working_folder: &Path) -> Self {
        let files: Vec<&Path> =
            config.layers().iter().filter_map(|layer| layer.real_file()).collect();
        let short_name =
            |&file: &&'a Path| (file, elided(&nearby(working_folder, file), file, &files));
        let faint = if wants_color(&io::stdout()) { ("\x1b[2m", "\x1b[0m") } else { ("", "") };
        Self {
            config,
            working_folder: working_folder.into(),
            short_names: files.iter().map(short_name).collect(),
            faint,
        }
    }

    pub(crate) fn write_layers(&self, out: &mut impl Write) -> io::Result<()> {
        writeln!(out, "Layers, each over the one before:")?;
        let layers = self.config.layers();
        for (index, layer) in layers.iter().enumerate() {
            let mut line = match (layer.real_file(), layer.written().origin()) {
                (Some(file), _) => nearby(&self.working_folder, file).display().to_string(),
                (None, Some(origin)) => {
                    format!(
                        "{}:{} (inline)",
                        nearby(&self.working_folder, origin.file()).display(),
                        origin.line()
                    )
                }
                (None, None) => layer.file().display().to_string(),
            };
            if let Some(rig) = self.config.rig() {
                let is_fallback = self.config.is_from_rig() && index + 1 == layers.len();
                let names_rig = |origin: &cfg_loader::Origin| {
                    origin.text().contains(&format!("{}/", rig.package()))
                };
                if is_fallback {
                    line +=
                        &format!(" (from the rig {}, profile {})", rig.package(), rig.profile());
                } else if layer.chain().last().is_some_and(names_rig) {
                    line += &format!(" (from the rig {})", rig.package());
                }
            }
            writeln!(out, "  {}. {}", index + 1, printable(&line))?;
        }
        Ok(())
    }

    pub(crate) fn write_values(
        &self,
        pointer: &str,
        value: &Node,
        out: &mut impl Write,
    ) -> io::Result<()> {
        let mut lines = Vec::new();
        self.collect(pointer, value, "", String::new(), "", &mut lines);
        self.write_lines(&lines, out)
    }

    pub(crate) fn write_deletions(
        &self,
        explanations: &[Explanation],
        out: &mut impl Write,
    ) -> io::Result<()> {
        let line = |each: &Explanation| Line {
            place: self.place(&each.value),
            text: each.pointer.clone(),
            remark: each
                .overrides
                .first()
                .map(|old| format!("was {}", self.earlier(old)))
                .unwrap_or_default(),
        };
        let lines: Vec<Line> = explanations.iter().filter(|each| each.deleted).map(line).collect();
        if !lines.is_empty() {
            writeln!(out, "\nDeleted by null:")?;
        }
        self.write_lines(&lines, out)
    }

    fn collect(
        &self,
        pointer: &str,
        node: &Node,
        indent: &str,
        label: String,
        comma: &str,
        lines: &mut Vec<Line>,
    ) {
        let count = node.children().count();
        let (open, close) = if node.as_array().is_some() { ('[', ']') } else { ('{', '}') };
        let text = if count == 0 {
            format!("{indent}{label}{node}{comma}")
        } else {
            format!("{indent}{label}{open}")
        };
        // A merged container has no one author.
        let place = if count == 0 { self.place(node) } else { String::new() };
        lines.push(Line { place, text, remark: self.remark(pointer, node, count > 0) });
        for (index, (step, child)) in node.children().enumerate() {
            let label = if let Step::Key(key) = step {
                format!("{}: ", Node::from(key))
            } else {
                String::new()
            };
            let pointer = format!("{pointer}{}", Step::pointer([step]));
            let comma = if index + 1 < count { "," } else { "" };
            self.collect(&pointer, child, &format!("{indent}  "), label, comma, lines);
        }
        if count > 0 {
            lines.push(Line {
                place: String::new(),
                text: format!("{indent}{close}{comma}"),
                remark: String::new(),
            });
        }
    }

    fn remark(&self, pointer: &str, node: &Node, is_container: bool) -> String {
        let mut parts = Vec::from_iter(
            node.original().map(|original| format!("written as {}", brief(original))),
        );
        let Some(explanation) = self.config.explain(pointer) else { return parts.concat() };
        let decision = explanation.decision.as_ref();
        let is_decided_here = decision.is_none_or(|decision| decision.pointer == pointer);
        if let Some(decision) = decision.filter(|_| is_decided_here) {
            let strategy = &decision.strategy;
            match &decision.reason {
                Reason::Directive(_) => parts.push(format!("{strategy} by directive")),
                Reason::Rule if is_container => parts.push(format!("{strategy} by rule")),
                Reason::Default if is_container => parts.push(format!("{strategy} by default")),
                _ => {}
            }
        }
        // Where a whole container was replaced, that is said once, on the container.
        if let ([latest, older @ ..], true) = (&explanation.overrides[..], is_decided_here) {
            let more =
                if older.is_empty() { String::new() } else { format!(" and {} more", older.len()) };
            parts.push(format!("overrides {}{more}", self.earlier(latest)));
        }
        parts.join("; ")
    }

    fn earlier(&self, node: &Node) -> String {
        format!("{} from {}", brief(node.original().unwrap_or(node)), self.place(node))
    }

    fn place(&self, node: &Node) -> String {
        let Some(origin) = node.origin() else { return String::new() };
        match self.short_names.get(origin.file()) {
            Some(name) => format!("{name}:{}", origin.line()),
            None => format!("{}:{}", origin.file().display(), origin.line()),
        }
    }

    fn write_lines(&self, lines: &[Line], out: &mut impl Write) -> io::Result<()> {
        let width =
            lines.iter().map(|line| printable(&line.place).chars().count()).max().unwrap_or(0);
        let (faint, plain) = self.faint;
        for Line { place, text, remark } in lines {
            write!(out, "{faint}{:width$} |{plain} {}", printable(place), printable(text))?;
            if !remark.is_empty() {
                write!(out, "  {faint}// {}{plain}", printable(remark))?;
            }
            writeln!(out)?;
        }
        Ok(())
    }
}

/// A value in a few words.
pub(crate) fn brief(node: &Node) -> String {
    const LONGEST: usize = 60;
    let mut text = node.to_string();
    if text.len() > LONGEST {
        text.truncate(text.floor_char_boundary(LONGEST - 3));
        text += "...";
    }
    text
}

/// The shorter of a file's relative and absolute paths.
fn nearby(folder: &Path, file: &Path) -> PathBuf {
    Some(relative(folder, file))
        .filter(|way| way.as_os_str().len() < file.as_os_str().len())
        .unwrap_or(file.into())
}

fn elided(shown: &Path, file: &Path, files: &[&Path]) -> String {
    let mut names = shown.components();
    while names.as_path().as_os_str().len() > MARGIN {
        let mut shorter = names.clone();
        shorter.next();
        if files.iter().any(|other| *other != file && other.ends_with(shorter.as_path()))
            || shorter.clone().next().is_none()
        {
            break;
        }
        names = shorter;
    }
    match names.as_path() {
        rest if rest == shown => shown.display().to_string(),
        rest => format!("...{MAIN_SEPARATOR}{}", rest.display()),
    }
}
