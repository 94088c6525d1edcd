//! Lines, comments and strings: the little of each syntax that a tree's places do not tell.

use std::ops::Range;

use super::splice::Splice;

pub(super) const SPACES: [char; 2] = [' ', '\t'];

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Syntax {
    Json5,
    Yaml,
    Toml,
}

/// Valid text, whose lines end in `\n`.
#[derive(Clone, Copy)]
pub(super) struct Text<'a> {
    pub(super) all: &'a str,
    pub(super) syntax: Syntax,
}

impl<'a> Text<'a> {
    pub(super) fn new(all: &'a str, syntax: Syntax) -> Self {
        Self { all, syntax }
    }

    pub(super) fn from(self, at: usize) -> &'a str {
        &self.all[at..]
    }

    pub(super) fn line_start(self, at: usize) -> usize {
        self.all[..at].rfind('\n').map_or(0, |end| end + 1)
    }

    pub(super) fn line_end(self, at: usize) -> usize {
        self.from(at).find('\n').map_or(self.all.len(), |end| at + end)
    }

    pub(super) fn column(self, at: usize) -> usize {
        self.all[self.line_start(at)..at].chars().count()
    }

    /// The indentation of the line that `at` is on.
    pub(super) fn indent(self, at: usize) -> &'a str {
        let start = self.line_start(at);
        &self.all[start..self.skip_spaces(start)]
    }

    pub(super) fn starts_line(self, at: usize) -> bool {
        let start = self.back_over_spaces(at);
        start == 0 || self.all[..start].ends_with('\n')
    }

    pub(super) fn ends_line(self, at: usize) -> bool {
        matches!(self.from(self.skip_spaces(at)).chars().next(), None | Some('\n'))
    }

    pub(super) fn skip_spaces(self, at: usize) -> usize {
        self.all.len() - self.from(at).trim_start_matches(SPACES).len()
    }

    pub(super) fn back_over_spaces(self, at: usize) -> usize {
        self.all[..at].trim_end_matches(SPACES).len()
    }

    /// Past all blanks and comments.
    pub(super) fn skip_blanks(self, mut at: usize) -> usize {
        loop {
            at = self.all.len() - self.from(at).trim_start().len();
            match self.comment_end(at) {
                Some(end) => at = end,
                None => return at,
            }
        }
    }

    /// Past the comments that follow on this line, and to its end if nothing else does.
    pub(super) fn skip_comments(self, mut at: usize) -> usize {
        while let Some(end) = self.comment_end(self.skip_spaces(at)) {
            at = end;
        }
        if self.ends_line(at) { self.skip_spaces(at) } else { at }
    }

    fn comment_end(self, at: usize) -> Option<usize> {
        let rest = self.from(at);
        let is_line_comment = match self.syntax {
            Syntax::Json5 if rest.starts_with("/*") => return Some(at + rest[2..].find("*/")? + 4),
            Syntax::Json5 => rest.starts_with("//"),
            Syntax::Toml => rest.starts_with('#'),
            Syntax::Yaml => {
                rest.starts_with('#') && !self.all[..at].ends_with(|c: char| !c.is_whitespace())
            }
        };
        if is_line_comment { Some(self.line_end(at)) } else { None }
    }

    /// The end of the item that starts at `start`: of its last token before one of `stops` that is
    /// outside its own brackets and strings.
    pub(super) fn item_end(self, start: usize, stops: &[char]) -> usize {
        let (mut at, mut end, mut depth) = (start, start, 0_usize);
        while let Some(character) = self.from(at).chars().next() {
            if depth == 0 && stops.contains(&character) {
                break;
            }
            if let Some(after) = self.comment_end(at) {
                at = after;
                continue;
            }
            // In YAML, a quote in the middle of plain text is just a character.
            let may_start_string = self.syntax != Syntax::Yaml
                || end == start
                || self.all[..end].ends_with(['[', '{', ',', ':', '?']);
            match character {
                '[' | '{' => depth += 1,
                ']' | '}' => depth = depth.saturating_sub(1),
                _ => {}
            }
            at = match character {
                '"' | '\'' if may_start_string => self.string_end(at, character),
                _ => at + character.len_utf8(),
            };
            if !character.is_whitespace() {
                end = at;
            }
        }
        end
    }

    fn string_end(self, start: usize, quote: char) -> usize {
        let run = |at: usize| self.from(at).chars().take(5).take_while(|&it| it == quote).count();
        let width = if self.syntax == Syntax::Toml && run(start) >= 3 { 3 } else { 1 };
        let has_escapes = quote == '"' || self.syntax == Syntax::Json5;
        let mut characters = self.from(start + width).char_indices();
        while let Some((offset, character)) = characters.next() {
            let at = start + width + offset;
            let is_doubled = self.syntax == Syntax::Yaml && quote == '\'' && run(at) >= 2;
            if is_doubled || (character == '\\' && has_escapes) {
                characters.next();
            } else if run(at) >= width {
                // Quotes just before the closing three are content.
                return at + if width == 3 { run(at) } else { 1 };
            }
        }
        self.all.len()
    }

    /// Deletes the lines that `range` is on, and a blank line if one would be left over.
    pub(super) fn delete_lines(self, range: Range<usize>) -> Splice {
        let (mut start, mut end) = (self.line_start(range.start), self.line_end(range.end));
        let follows_blank = self.all[..start].ends_with("\n\n");
        if end == self.all.len() {
            // The file goes on having no final line break.
            return Splice::delete(self.all[..start].trim_end_matches('\n').len()..end);
        }
        end += 1;
        if self.syntax == Syntax::Yaml && (self.all.contains("|+") || self.all.contains(">+")) {
            // Blank lines may be part of the block scalar above.
            return Splice::delete(start..end);
        }
        let is_first = start == 0 || self.all[..start].ends_with("{\n");
        let rest = self.from(end).trim_start_matches(SPACES);
        let is_last = rest.is_empty() || rest.starts_with('}');
        if (follows_blank || is_first) && self.from(end).starts_with('\n') {
            end += 1;
        } else if follows_blank && is_last {
            start -= 1;
        }
        Splice::delete(start..end)
    }

    /// Adds `lines` to a text that has no value, below any comments.
    pub(super) fn append_lines(self, lines: &str) -> Splice {
        let gap = if self.all.is_empty() || self.all.ends_with('\n') { "" } else { "\n" };
        Splice::insert(self.all.len(), format!("{gap}{lines}\n"))
    }
}
