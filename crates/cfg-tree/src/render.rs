//! Diagnostics drawn as rustc draws them.

use std::ops::Range;
use std::path::{MAIN_SEPARATOR, Path, PathBuf};

use annotate_snippets::{Annotation, AnnotationKind, Group, Level, Snippet};

use crate::{Diagnostic, Origin, Severity, printable};

/// Draws diagnostics with source snippets. Control characters are escaped, and a long line is
/// trimmed around the place.
///
/// ```
/// use cfg_tree::{Code, Diagnostic, Renderer, Source};
///
/// let origin = Source::new("a.json", "{port: 0}").origin(7..8);
/// let error = Diagnostic::error(Code::Custom, "the port is 0").at(&origin);
/// assert!(Renderer::new().render(&error).contains("1 | {port: 0}\n  |        ^"));
/// ```
#[derive(Clone, Debug, Default)]
pub struct Renderer {
    color: bool,
    folder: Option<PathBuf>,
}

impl Renderer {
    /// No colour, and paths in full.
    pub fn new() -> Self {
        Self::default()
    }

    /// Whether to use ANSI colours.
    #[must_use]
    pub fn color(mut self, color: bool) -> Self {
        self.color = color;
        self
    }

    /// Shows the paths below `folder` relative to it.
    #[must_use]
    pub fn relative_to(mut self, folder: impl Into<PathBuf>) -> Self {
        self.folder = Some(folder.into());
        self
    }

    /// The drawing, with no final line break.
    pub fn render(&self, diagnostic: &Diagnostic) -> String {
        let level = match diagnostic.severity() {
            Severity::Error => Level::ERROR,
            Severity::Warning => Level::WARNING,
        };
        let title = level.primary_title(self.prose(diagnostic.message()));
        let mut group = Group::with_title(title.id(diagnostic.code().as_str()));
        if let (None, Some(file)) = (diagnostic.origin(), diagnostic.file())
            && !diagnostic.names_its_file()
        {
            group = group.element(annotate_snippets::Origin::path(self.path(file)));
        }
        let mut place = diagnostic.origin();
        if let Some(source) = place.map(Origin::source)
            && let (Some(name), "") = (source.name(), source.text())
        {
            group = group.element(annotate_snippets::Origin::path(printable(name)));
            place = None;
        }
        let labels = diagnostic
            .labels()
            .iter()
            .map(|label| (&label.origin, Some(self.prose(&label.message))));
        let excerpts = Excerpt::of(place.map(|origin| (origin, None)).into_iter().chain(labels));
        let notes = diagnostic.notes().iter().map(|note| self.prose(note));
        let help = diagnostic.help().map(|help| Level::HELP.message(self.prose(help)));
        group = group
            .elements(excerpts.iter().map(|excerpt| self.snippet(excerpt)))
            .elements(notes.chain(self.chain(diagnostic)).map(|note| Level::NOTE.message(note)))
            .elements(help);
        self.draw(group, &excerpts)
    }

    /// Draws one place under a heading, as a diagnostic's would be drawn.
    pub fn render_origin(&self, heading: &str, origin: &Origin) -> String {
        let title = Level::NOTE.no_name().primary_title(self.prose(heading));
        let excerpts = Excerpt::of([(origin, None)]);
        self.draw(title.elements(excerpts.iter().map(|excerpt| self.snippet(excerpt))), &excerpts)
    }

    /// A path as drawings show it.
    pub fn path(&self, path: &Path) -> String {
        // Comparing texts is far quicker than comparing components, and nearly always enough.
        if let (Some(text), Some(folder)) =
            (path.to_str(), self.folder.as_deref().and_then(Path::to_str))
            && let Some(short) =
                text.strip_prefix(folder).and_then(|rest| rest.strip_prefix(MAIN_SEPARATOR))
            && short.starts_with(char::is_alphanumeric)
        {
            return printable(short).into_owned();
        }
        let short = self.folder.as_ref().and_then(|folder| path.strip_prefix(folder).ok());
        let short = short.filter(|short| !short.as_os_str().is_empty());
        printable(&short.unwrap_or(path).to_string_lossy()).into_owned()
    }

    fn draw(&self, group: Group<'_>, excerpts: &[Excerpt<'_>]) -> String {
        use annotate_snippets::Renderer;
        let renderer = if self.color { Renderer::styled() } else { Renderer::plain() };
        // Lines are trimmed already, by `Window`.
        let mut drawing = renderer.term_width(usize::from(u16::MAX)).render(&[group]);
        // The renderer counts a column in the text that it is given, which is trimmed and escaped.
        // It also gives a line and column to a source that is no file.
        let mut done = 0;
        for Excerpt { origin, text, marks } in excerpts {
            let column = text[..marks[0].0.start].chars().count() + 1;
            let shown = format!("{}:{}:{column}\n", self.path(origin.file()), origin.line());
            if let Some(start) = drawing[done..].find(&shown).map(|start| done + start) {
                let mut place = self.line(origin);
                if origin.source().name().is_none() {
                    place += &format!(":{}", origin.column());
                }
                drawing.replace_range(start..start + shown.len() - 1, &place);
                done = start + place.len();
            }
        }
        drawing
    }

    /// `file:line`, or the name of a source that is no file.
    fn line(&self, origin: &Origin) -> String {
        match origin.source().name() {
            Some(name) => printable(name).into_owned(),
            None => format!("{}:{}", self.path(origin.file()), origin.line()),
        }
    }

    /// A message with short paths, cut in the middle if a user's value makes it very long.
    fn prose(&self, text: &str) -> String {
        const KEPT: usize = 600;
        let mut text = match self.folder.as_ref().filter(|folder| folder.parent().is_some()) {
            Some(folder) => text.replace(&format!("`{}{MAIN_SEPARATOR}", folder.display()), "`"),
            None => text.to_owned(),
        };
        if text.len() > 3 * KEPT {
            let cut = text.floor_char_boundary(KEPT)..text.floor_char_boundary(text.len() - KEPT);
            text.replace_range(cut, " ... ");
        }
        printable(&text).into_owned()
    }

    fn chain(&self, diagnostic: &Diagnostic) -> Option<String> {
        const SHOWN: usize = 8;
        let mut links: Vec<String> =
            diagnostic.chain().iter().map(|link| self.line(link)).collect();
        if links.len() > SHOWN {
            let hidden = SHOWN / 2..links.len() - SHOWN / 2;
            links.splice(hidden.clone(), [format!("({} more)", hidden.len())]);
        }
        let last = self.path(diagnostic.file()?);
        (!links.is_empty()).then(|| format!("inherited through {} -> {last}", links.join(" -> ")))
    }

    fn snippet<'a>(&self, excerpt: &'a Excerpt<'_>) -> Snippet<'a, Annotation<'a>> {
        let annotations = excerpt.marks.iter().map(|(range, label)| {
            let kind =
                if label.is_some() { AnnotationKind::Context } else { AnnotationKind::Primary };
            kind.span(range.clone()).label(label.as_deref())
        });
        Snippet::source(&excerpt.text)
            .path(self.path(excerpt.origin.file()))
            .line_start(excerpt.origin.line())
            .annotations(annotations)
    }
}

/// One line of source, and what is marked on it.
struct Excerpt<'a> {
    /// The first mark's.
    origin: &'a Origin,
    text: String,
    /// Never empty. The place at fault has no label.
    marks: Vec<(Range<usize>, Option<String>)>,
}

impl<'a> Excerpt<'a> {
    /// Places on one line share an excerpt.
    fn of(places: impl IntoIterator<Item = (&'a Origin, Option<String>)>) -> Vec<Self> {
        let mut excerpts: Vec<Self> = Vec::new();
        for (origin, label) in places {
            let Window { text, marked } = Window::around(origin);
            let is_same_line = |other: &&mut Self| {
                (other.origin.file(), other.origin.line(), &other.text)
                    == (origin.file(), origin.line(), &text)
            };
            match excerpts.iter_mut().find(is_same_line) {
                Some(excerpt) => excerpt.marks.push((marked, label)),
                None => excerpts.push(Self { origin, text, marks: vec![(marked, label)] }),
            }
        }
        excerpts
    }
}

/// The part of an origin's first line that is shown.
struct Window {
    text: String,
    marked: Range<usize>,
}

impl Window {
    /// Bytes shown before the value, of it, and after it.
    const REACH: usize = 70;

    fn around(origin: &Origin) -> Self {
        let (source, range) = (origin.source().text(), origin.range());
        let is_break = |c| c == '\n' || c == '\r';
        let first = source.ceil_char_boundary(range.start.saturating_sub(Self::REACH));
        let before = source[first..range.start].rsplit(is_break).next().unwrap_or_default();
        let end = range.end.min(source.floor_char_boundary(range.start + Self::REACH));
        let last = source.floor_char_boundary(end + Self::REACH);
        let rest = source[range.start..last].split(is_break).next().unwrap_or_default();
        let (value, after) = rest.split_at(rest.len().min(end - range.start));

        let head = &source[..range.start - before.len()];
        let tail = &source[range.start + rest.len()..];
        let shown = |part: &str| printable(&part.replace('\t', " ")).into_owned();
        let mut text =
            String::from(if head.is_empty() || head.ends_with(is_break) { "" } else { "..." });
        text += &shown(before);
        let start = text.len();
        text += &shown(value);
        let marked = start..text.len();
        text += &shown(after);
        text += if tail.is_empty() || tail.starts_with(is_break) { "" } else { "..." };
        Self { text, marked }
    }
}
