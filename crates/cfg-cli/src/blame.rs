//! A config in the manner of `git blame`.

use std::collections::HashMap;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use cfg_loader::{
    Config, Disk, Explanation, History, NativeDisk, Node, Reason, Step, printable, relative,
};

use crate::terminal::wants_color;

/// A longer path in the margin loses its middle.
const MARGIN: usize = 48;

pub(crate) struct Blame<'a> {
    history: &'a History,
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
    /// `files` are the layers', which get short names.
    pub(crate) fn new(
        history: &'a History,
        files: impl IntoIterator<Item = &'a Path>,
        working_folder: &Path,
    ) -> Self {
        let mut namesakes = HashMap::<PathBuf, Vec<&Path>>::new();
        for file in files {
            namesakes.entry(shortened(&nearby(working_folder, file))).or_default().push(file);
        }
        let mut short_names = HashMap::new();
        for (short, files) in namesakes {
            for &file in &files {
                let name =
                    if files.len() == 1 { short.clone() } else { nearby(working_folder, file) };
                short_names.insert(file, name.display().to_string());
            }
        }
        let faint = if wants_color(&io::stdout()) { ("\x1b[2m", "\x1b[0m") } else { ("", "") };
        Self { history, working_folder: working_folder.into(), short_names, faint }
    }

    pub(crate) fn write_layers(&self, config: &Config, out: &mut impl Write) -> io::Result<()> {
        writeln!(out, "Layers, each over the one before:")?;
        let layers = config.layers();
        let rig_package = Self::rig_package(config);
        let is_outside_node_modules = |path: &Path| path.iter().all(|name| name != "node_modules");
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
                (None, None) => "(no file)".to_owned(),
            };
            if let Some((rig, package)) = config.rig().zip(rig_package.as_ref()) {
                if config.is_from_rig() && index + 1 == layers.len() {
                    line += &format!(" (from the rig {}, as the project has none)", rig.package());
                } else if layer
                    .real_file()
                    .and_then(|file| file.strip_prefix(package).ok())
                    .is_some_and(is_outside_node_modules)
                {
                    line += &format!(" (from the rig {})", rig.package());
                }
            }
            writeln!(out, "  {}. {}", index + 1, printable(&line))?;
        }
        Ok(())
    }

    pub(crate) fn write_overrides(
        &self,
        overrides: &[Node],
        out: &mut impl Write,
    ) -> io::Result<()> {
        writeln!(out, "\nOverrides that take this file, each over the one before:")?;
        let line = |entry: &Node| Line {
            place: self.place(entry),
            text: entry.get("files").map(brief).unwrap_or_default(),
            remark: String::new(),
        };
        self.write_lines(&Vec::from_iter(overrides.iter().map(line)), out)
    }

    /// The real folder of the project's rig package, if that is installed.
    fn rig_package(config: &Config) -> Option<PathBuf> {
        let disk = NativeDisk::new();
        let profile = config.rig()?.profile_folder(&disk, config.project_folder()?).ok()?;
        Some(disk.real_path(profile.parent()?.parent()?)?.into_owned())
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
        // A scalar that is placed at a whole object was not written there.
        if !is_container
            && node.as_object().is_none()
            && node
                .origin()
                .is_some_and(|at| at.source().name().is_none() && at.text().starts_with('{'))
        {
            parts.push("implied by that file".to_owned());
        }
        let Some(explanation) = self.history.explain(pointer) else { return parts.concat() };
        let decision = explanation.decisions.first();
        let is_decided_here = decision.is_none_or(|decision| decision.pointer == pointer);
        if let Some(decision) = decision.filter(|_| is_decided_here) {
            let strategy = &decision.strategy;
            match &decision.reason {
                Reason::Directive(_) => parts.push(format!("{strategy} (directive)")),
                Reason::Rule if is_container => parts.push(format!("{strategy} (rule)")),
                Reason::Default if is_container => parts.push(format!("{strategy} (default)")),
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
        if let Some(name) = origin.source().name() {
            return name.to_owned();
        }
        match self.short_names.get(origin.file()) {
            Some(name) => format!("{name}:{}", origin.line()),
            None => format!(
                "{}:{}",
                nearby(&self.working_folder, origin.file()).display(),
                origin.line()
            ),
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

/// A file in a package is named from that package.
fn shortened(path: &Path) -> PathBuf {
    let mut names: Vec<_> = path.iter().collect();
    let package = names.iter().rposition(|name| *name == "node_modules").map_or(0, |at| at + 1);
    names.drain(..package);
    if names.len() > 5 && names.iter().map(|name| name.len() + 1).sum::<usize>() > MARGIN {
        names.splice(2..names.len() - 2, ["...".as_ref()]);
    }
    names.into_iter().collect()
}
