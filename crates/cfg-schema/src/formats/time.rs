//! Times and durations. Ajv takes more of ISO 8601 than RFC 3339 does.

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Zone {
    Required,
    Optional,
}

/// `10:30:00`, perhaps with a fraction, then `Z`, `+01`, `+0100` or `+01:00`.
pub(super) fn is_time(text: &str, zone: Zone) -> bool {
    const MINUTES_A_DAY: i32 = 24 * 60;
    let (clock, suffix) = text.split_at(text.find(['z', 'Z', '+', '-']).unwrap_or(text.len()));
    let (clock, fraction) = clock.split_once('.').unwrap_or((clock, "0"));
    let fields: Vec<_> = clock.split(':').map(two_digits).collect();
    let ([Some(hour), Some(minute), Some(second)], Some(offset)) =
        (&fields[..], offset(suffix, zone))
    else {
        return false;
    };
    let is_last_minute =
        (hour * 60 + minute - offset).rem_euclid(MINUTES_A_DAY) == MINUTES_A_DAY - 1;
    is_digits(fraction) && *hour < 24 && *minute < 60 && *second < 60 + i32::from(is_last_minute)
}

/// In minutes.
fn offset(suffix: &str, zone: Zone) -> Option<i32> {
    let (sign, digits) = match suffix.split_at_checked(1) {
        None if zone == Zone::Optional => return Some(0),
        Some(("z" | "Z", "")) => return Some(0),
        Some(("+", digits)) => (1, digits),
        Some(("-", digits)) => (-1, digits),
        _ => return None,
    };
    let (hours, minutes) = match digits.split_at_checked(2)? {
        (hours, "") => (hours, "00"),
        (hours, minutes) => (hours, minutes.strip_prefix(':').unwrap_or(minutes)),
    };
    match (two_digits(hours)?, two_digits(minutes)?) {
        (hours @ ..24, minutes @ ..60) => Some(sign * (hours * 60 + minutes)),
        _ => None,
    }
}

/// `P2W`, or any parts of `P1Y2M3DT4H5M6S`.
pub(super) fn is_duration(text: &str) -> bool {
    match text.strip_prefix('P').map(|rest| (rest, rest.split_once('T'))) {
        None | Some(("", _)) => false,
        Some((_, Some((date, time)))) => {
            has_only_units(date, "YMD") && !time.is_empty() && has_only_units(time, "HMS")
        }
        Some((date, None)) => has_only_units(date, "YMD") || has_only_units(date, "W"),
    }
}

/// Whether `text` is numbers, each followed by one of `units`, in their order.
fn has_only_units(text: &str, units: &str) -> bool {
    let take = |rest, unit| match str::split_once(rest, unit) {
        Some((number, after)) if is_digits(number) => after,
        _ => rest,
    };
    units.chars().fold(text, take).is_empty()
}

fn two_digits(text: &str) -> Option<i32> {
    if text.len() == 2 && is_digits(text) { text.parse().ok() } else { None }
}

pub(super) fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}
