//! Reads a pasted list of people, as mail programs and spreadsheets write it.

use std::collections::HashSet;

use super::model::{Invitee, NO_ADDRESSES};
use crate::{
    auth::model::NAME,
    input::parse::{self, Parsed},
};

pub const MAX_PEOPLE: usize = 100;
const MAX_NAMED: usize = 10;

/// An address that both an account and a mail can have.
pub fn address(typed: &str) -> Parsed<String> {
    let email = parse::email(typed)?;
    email
        .parse::<lettre::Address>()
        .map(|_| email)
        .map_err(|_| format!("“{typed}” is not an e-mail address."))
}

pub fn people(typed: &str) -> Parsed<Vec<Invitee>> {
    let mut people = Vec::new();
    let mut bad = Vec::new();
    let mut seen = HashSet::new();
    for item in typed.lines().flat_map(items) {
        match person(item) {
            Some(person) if seen.insert(person.email.clone()) => people.push(person),
            Some(_) => {}
            None => bad.push(item),
        }
    }
    match (bad.len(), people.len()) {
        (0, 0) => Err(NO_ADDRESSES.to_owned()),
        (0, 1..=MAX_PEOPLE) => Ok(people),
        (0, count) => Err(format!("A list can have up to {MAX_PEOPLE} people; this has {count}.")),
        (1, _) => Err(format!("{} is not an e-mail address. Nobody was invited.", quoted(&bad))),
        _ => Err(format!("These are not e-mail addresses: {}. Nobody was invited.", quoted(&bad))),
    }
}

/// The first few, for a message.
pub fn quoted(items: &[impl AsRef<str>]) -> String {
    let short = |item: &str| match item.char_indices().nth(80) {
        Some((end, _)) => format!("“{}…”", &item[..end]),
        None => format!("“{item}”"),
    };
    let named: Vec<_> = items.iter().take(MAX_NAMED).map(|item| short(item.as_ref())).collect();
    match items.len() - named.len() {
        0 => named.join(", "),
        more => format!("{} and {more} more", named.join(", ")),
    }
}

/// Splits at commas and semicolons outside quotes, and at spaces between bare addresses.
fn items(line: &str) -> Vec<&str> {
    let mut is_quoted = false;
    let mut parts = Vec::new();
    let mut start = 0;
    for (at, sign) in line.char_indices() {
        is_quoted ^= sign == '"';
        let is_separator = sign == ';' || (sign == ',' && !is_in_a_name(&line[start..at], &line[at + 1..]));
        if is_separator && !is_quoted {
            parts.push(&line[start..at]);
            start = at + 1;
        }
    }
    parts.push(&line[start..]);
    let is_bare = |word: &str| word.contains('@') && !word.contains(['<', '>']);
    parts
        .into_iter()
        .flat_map(|part| {
            if part.split_whitespace().all(is_bare) {
                part.split_whitespace().collect()
            } else {
                vec![part.trim()]
            }
        })
        .collect()
}

/// Whether a comma between these is the one in `Smith, John <john@example.com>`.
fn is_in_a_name(before: &str, after: &str) -> bool {
    let first_name = after.split(['@', ',', ';']).next().and_then(|next| next.split_once(['<', '\t']));
    !before.trim().is_empty()
        && !before.contains(['@', ','])
        && first_name.is_some_and(|(name, _)| !name.trim().is_empty())
}

fn person(item: &str) -> Option<Invitee> {
    let (name, typed) = match item.strip_suffix('>') {
        Some(rest) => rest.rsplit_once('<')?,
        None => item.rsplit_once('\t').unwrap_or(("", item)),
    };
    let name = name.replace('\t', " ").trim().trim_matches('"').trim().to_owned();
    // Two people with no comma between them must not pass for one.
    let is_name = name.chars().count() <= NAME.max_length
        && !name.contains(|c: char| c.is_control() || c == '<')
        && (!name.contains('@') || name.eq_ignore_ascii_case(typed));
    let email = address(typed.trim()).ok().filter(|_| is_name)?;
    Some(Invitee { email, name: (!name.is_empty() && !name.contains('@')).then_some(name) })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lists_are_read_as_mail_programs_and_spreadsheets_write_them() {
        let typed =
            "\"Ito, Ann\" <A@example.com>; b@example.com c@example.com,\n\nDee\td@example.com\na@example.com";
        let read: Vec<_> =
            people(typed).unwrap().into_iter().map(|p| (p.email, p.name.unwrap_or_default())).collect();
        let expected = [("a", "Ito, Ann"), ("b", ""), ("c", ""), ("d", "Dee")];
        assert_eq!(read, expected.map(|(local, name)| (format!("{local}@example.com"), name.to_owned())));
    }

    #[test]
    fn a_comma_in_a_name_parts_nobody() {
        let read = people("Smith, John <j@example.com>, Lee, Ann\ta@example.com").unwrap();
        let names: Vec<_> = read.into_iter().filter_map(|person| person.name).collect();
        assert_eq!(names, ["Smith, John", "Lee, Ann"]);
        assert!(people("smith.example.com, j@example.com").is_err());
    }

    #[test]
    fn nothing_is_guessed_or_dropped() {
        for typed in
            ["ann lee@example.com", "A <a@example.com> B <b@example.com>", "a@example.com <b@example.com>"]
        {
            assert!(people(typed).err().unwrap().contains(typed), "{typed}");
        }
        assert!(people(",;").is_err());
    }
}
