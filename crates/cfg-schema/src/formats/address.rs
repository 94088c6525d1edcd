//! Host names, mail addresses and URIs, as Ajv takes them.

use std::net::Ipv4Addr;

use super::time::is_digits;

/// RFC 1123, with none of the later rules for international names, and perhaps a final dot.
pub(super) fn is_hostname(text: &str) -> bool {
    let name = text.strip_suffix('.').unwrap_or(text);
    name.len() <= 253 && name.split('.').all(|label| label.len() <= 63 && is_label(label))
}

fn is_label(label: &str) -> bool {
    label.split('-').all(|part| part.bytes().all(|byte| byte.is_ascii_alphanumeric()))
        && !label.is_empty()
        && label.trim_matches('-') == label
}

/// Nothing is quoted or bracketed, and the domain has a dot.
pub(super) fn is_email(text: &str) -> bool {
    let is_word = |word: &str| !word.is_empty() && has_only(word, "!#$%&'*+-/=?^_`{|}~");
    text.split_once('@').is_some_and(|(user, domain)| {
        user.split('.').all(is_word) && domain.contains('.') && domain.split('.').all(is_label)
    })
}

/// An `http`, `https` or `ftp` URL whose host is on the public internet.
pub(super) fn is_public_url(text: &str) -> bool {
    let Some((scheme, rest)) = text.split_once("://") else { return false };
    // A user's name may hold any character, so the host may follow any `@`.
    let after_user =
        rest.match_indices('@').filter(|&(at, _)| at > 0).map(|(at, _)| &rest[at + 1..]);
    ["http", "https", "ftp"].iter().any(|web| scheme.eq_ignore_ascii_case(web))
        && !rest.contains(char::is_whitespace)
        && std::iter::once(rest).chain(after_user).any(starts_with_public_host)
}

fn starts_with_public_host(text: &str) -> bool {
    let (authority, path) = text.split_at(text.find(['/', '@']).unwrap_or(text.len()));
    let (host, port) = authority.split_once(':').unwrap_or((authority, "80"));
    let is_public = match host.parse::<Ipv4Addr>() {
        Ok(address) => {
            matches!(address.octets(), [1..=223, _, _, 1..=254])
                && !(address.is_private() || address.is_loopback() || address.is_link_local())
        }
        Err(_) => is_domain(host),
    };
    is_public && is_digits(port) && (2..=5).contains(&port.len()) && !path.starts_with('@')
}

fn is_domain(host: &str) -> bool {
    let is_letter = |c: char| c.is_ascii_alphabetic() || matches!(c, '\u{a1}'..='\u{ffff}');
    let is_word =
        |word: &str| !word.is_empty() && word.chars().all(|c| is_letter(c) || c.is_ascii_digit());
    host.rsplit_once('.').is_some_and(|(name, top)| {
        name.split(['.', '-']).all(is_word) && top.chars().count() > 1 && top.chars().all(is_letter)
    })
}

pub(super) fn has_scheme_and_path(text: &str) -> bool {
    text.split_once(':').is_some_and(|(scheme, rest)| {
        scheme.starts_with(|c: char| c.is_ascii_alphabetic())
            && has_only(scheme, "+-.")
            && rest.starts_with(|c| !matches!(c, '?' | '#'))
    })
}

/// Whether it has only what a URI may have outside an IPv6 address. Ajv asks no more of it.
pub(super) fn has_uri_characters(text: &str) -> bool {
    let is_escape = |after: &str| after.bytes().take(2).filter(u8::is_ascii_hexdigit).count() == 2;
    text.splitn(2, '#').all(|part| has_only(part, "-._~!$&'()*+,;=:@/?%"))
        && text.split('%').skip(1).all(is_escape)
}

pub(super) fn is_pointer_fragment(text: &str) -> bool {
    (text == "#" || text.starts_with("#/"))
        && has_uri_characters(text)
        && !text.contains('?')
        && text.split('~').skip(1).all(|after| after.starts_with(['0', '1']))
}

/// ASCII letters and digits, and these.
fn has_only(text: &str, punctuation: &str) -> bool {
    text.chars().all(|c| c.is_ascii_alphanumeric() || punctuation.contains(c))
}
