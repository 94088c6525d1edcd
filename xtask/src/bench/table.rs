//! The results as Markdown.

const MIB: f64 = 1024.0 * 1024.0;

/// A line of the table: work, ours, beside, theirs, result and target.
pub(super) struct Line {
    cells: [String; 6],
    met: bool,
}

impl Line {
    /// Seconds beside a peer's.
    pub(super) fn speed(work: &str, peer: &str, [ours, theirs]: [f64; 2], target: f64) -> Self {
        let ratio = theirs / ours;
        let (result, wanted) = (format!("{ratio:.2}× as fast"), format!("at least {target}×"));
        let cells = [work.into(), time(ours), peer.into(), time(theirs), result, wanted];
        Self { cells, met: ratio >= target }
    }

    /// Seconds beside those of other work, of which they may be a multiple.
    pub(super) fn cost(work: &str, other: &str, [ours, theirs]: [f64; 2], limit: f64) -> Self {
        let ratio = ours / theirs;
        let (result, wanted) = (format!("{ratio:.2}× the time"), format!("at most {limit}×"));
        let cells = [work.into(), time(ours), other.into(), time(theirs), result, wanted];
        Self { cells, met: ratio <= limit }
    }

    /// The seconds and bytes of some work, then of a tenth of it.
    pub(super) fn growth(work: &str, tenth: &str, figures: [f64; 4], limit: f64) -> Self {
        let [seconds, bytes, tenth_seconds, tenth_bytes] = figures;
        let (slower, larger) = (seconds / tenth_seconds, bytes / tenth_bytes);
        let cells = [
            work.into(),
            format!("{}, {}", time(seconds), memory(bytes)),
            tenth.into(),
            format!("{}, {}", time(tenth_seconds), memory(tenth_bytes)),
            format!("{slower:.1}× the time, {larger:.1}× the memory"),
            format!("at most {limit}×"),
        ];
        Self { cells, met: slower <= limit && larger <= limit }
    }

    pub(super) fn peak_memory(work: &str, bytes: f64, limit_mib: f64) -> Self {
        let (used, wanted) = (memory(bytes), format!("under {limit_mib} MiB"));
        let cells = [work.into(), used.clone(), String::new(), String::new(), used, wanted];
        Self { cells, met: bytes < limit_mib * MIB }
    }
}

pub(super) fn render(lines: &[Line]) -> String {
    let mut text = String::from("| Work | Ours | Beside | Theirs | Result | Target | Met |\n");
    text += "| --- | ---: | --- | ---: | --- | --- | --- |\n";
    for Line { cells, met } in lines {
        text += &format!("| {} | {} |\n", cells.join(" | "), if *met { "yes" } else { "**no**" });
    }
    text
}

/// A count with commas between its thousands.
pub(super) fn count(number: usize) -> String {
    match number / 1000 {
        0 => number.to_string(),
        thousands => format!("{},{:03}", count(thousands), number % 1000),
    }
}

fn time(seconds: f64) -> String {
    match seconds * 1000.0 {
        milliseconds @ ..1.0 => format!("{:.0} µs", milliseconds * 1000.0),
        milliseconds @ ..100.0 => format!("{milliseconds:.1} ms"),
        milliseconds => format!("{} ms", count(milliseconds.round() as usize)),
    }
}

fn memory(bytes: f64) -> String {
    format!("{:.1} MiB", bytes / MIB)
}
