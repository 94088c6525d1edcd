//! Ranges of versions, as TypeScript reads them in `typesVersions` and `types@` conditions.
//!
//! A written version stands for a span: `5.1` for all from 5.1.0 up to, but without, 5.2.0. Each
//! operator compares with one end of that span, so `>5.1` means "at or past its end", and `<5.1`
//! "before its start". The version that is tested is always a release.
//!
//! The grammar is npm's, with no `v` and no space after an operator.

/// Major, minor and patch.
pub(crate) type Version = [u32; 3];

/// Whether `version` is in `range`. A range that is not valid holds nothing.
pub(crate) fn contains(range: &str, version: Version) -> bool {
    let alternatives = range.trim().split("||").filter(|each| !each.is_empty());
    let answers: Option<Vec<bool>> = alternatives.map(|each| meets_all(each, version)).collect();
    answers.is_some_and(|answers| answers.is_empty() || answers.contains(&true))
}

fn meets_all(conditions: &str, version: Version) -> Option<bool> {
    match conditions.split_whitespace().collect::<Vec<_>>()[..] {
        [] => None,
        [low, "-", high] => {
            let (low, high) = (Span::parse(low)?, Span::parse(high)?);
            Some(version >= low.start && high.ends_after(version))
        }
        ref words => words.iter().try_fold(true, |all, word| Some(meets(word, version)? && all)),
    }
}

fn meets(condition: &str, version: Version) -> Option<bool> {
    let written = condition.trim_start_matches(['<', '>', '=', '~', '^']);
    let span = Span::parse(written)?;
    let has_started = version >= span.start;
    let shares = |numbers: usize| version[..numbers] == span.start[..numbers];
    Some(match &condition[..condition.len() - written.len()] {
        "" | "=" => has_started && span.ends_after(version),
        ">=" => has_started,
        "<" => !has_started,
        "<=" => span.ends_after(version),
        ">" => !span.ends_after(version),
        "~" => has_started && shares(span.numbers.min(2)),
        "^" => {
            let zeros = span.start.iter().take_while(|&&number| number == 0).count();
            has_started && shares(span.numbers.min(zeros + 1))
        }
        _ => return None,
    })
}

/// The releases that a written version stands for.
struct Span {
    start: Version,
    /// How many numbers were written before the first wildcard.
    numbers: usize,
    /// A pre-release comes just before `start`, so its span is empty.
    is_prerelease: bool,
}

impl Span {
    fn parse(written: &str) -> Option<Self> {
        let (release, labels) = written.split_at(written.find(['-', '+']).unwrap_or(written.len()));
        let parts: Vec<_> = release.split('.').collect();
        let is_label = |byte: u8| byte.is_ascii_alphanumeric() || b"-+.".contains(&byte);
        let has_valid_labels = parts.len() == 3 && labels.len() > 1 && labels.bytes().all(is_label);
        if parts.len() > 3 || !(labels.is_empty() || has_valid_labels) {
            return None;
        }
        let mut span = Self { start: [0; 3], numbers: 0, is_prerelease: false };
        for (index, part) in parts.into_iter().enumerate() {
            let number = match part.as_bytes() {
                b"*" | b"x" | b"X" => continue,
                [b'0', _, ..] => return None,
                _ => part.parse().ok()?,
            };
            if span.numbers == index {
                span.start[index] = number;
                span.numbers += 1;
            }
        }
        span.is_prerelease = span.numbers == 3 && labels.starts_with('-');
        Some(span)
    }

    fn ends_after(&self, version: Version) -> bool {
        if self.is_prerelease {
            version < self.start
        } else {
            version[..self.numbers] <= self.start[..self.numbers]
        }
    }
}

#[cfg(test)]
mod tests {
    use super::contains;

    #[test]
    fn ranges_hold_what_they_hold_to_the_compiler() {
        let holding = "*,,x,5,5.1,5.1.x,=5.1.3,>=5,>5.0,>5.1.2,<=5.1,<6,~5,~5.1.1,^5.0.9,>=4 <6,\
            4 || 5,4 - 5,* - 5.1.3,>5.1.3-beta,5.1.3+build,<=*";
        for range in holding.split(',') {
            assert!(contains(range, [5, 1, 3]), "{range}");
        }
        let others = "4,5.2,>5,>5.1,<5.1,<5.1.3,~5.0,^4,^5.2,>=4 <5,3 - 5.0,5.1.3-beta,<=5.1.3-rc,\
            >*,<*,>= 5,v5,05,5.1.3.0,5-beta,=>5,5 || next,5 || || 4";
        for range in others.split(',') {
            assert!(!contains(range, [5, 1, 3]), "{range}");
        }
        assert!(contains("^0.2.1", [0, 2, 9]) && !contains("^0.2.1", [0, 3, 0]));
    }
}
