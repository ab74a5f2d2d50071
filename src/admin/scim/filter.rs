//! The filters that providers send: `attribute eq "value"`, and several of those joined by `and`.

use std::sync::LazyLock;

use regex::Regex;

use super::{
    document::{ENTERPRISE, steps},
    protocol::{Refusal, Result},
};

const MAX_LENGTH: usize = 1000;

static COMPARISON: LazyLock<Option<Regex>> = LazyLock::new(|| {
    let attribute = r#"(?<attribute>[\w:.]+)(?:\[(?<within>[^\]]*)\](?<part>\.\w+)?)?"#;
    Regex::new(&format!(
        r#"(?i)^\s*{attribute}(?:\s+eq\s+(?<value>"(?:[^"\\]|\\.)*"|[\w-]+))?\s*(?:$|and\s)"#
    ))
    .ok()
});

/// Each attribute, in lower case, with the value that it must have. `emails.value` is `emails`, and so on.
pub fn parse(filter: &str) -> Result<Vec<(String, String)>> {
    let unsupported = || {
        Refusal::invalid(
            "invalidFilter",
            "A filter here is `attribute eq \"value\"`, or several joined by `and`.",
        )
    };
    let pattern = COMPARISON.as_ref().filter(|_| filter.len() <= MAX_LENGTH).ok_or_else(unsupported)?;
    let (mut rest, mut conditions) = (filter.trim(), Vec::new());
    while !rest.is_empty() {
        let found = pattern.captures(rest).ok_or_else(unsupported)?;
        let mut names = steps(&found["attribute"]);
        names.retain(|name| name != ENTERPRISE);
        if names.len() > 1 {
            names.retain(|name| name != "value");
        }
        let value = match (found.name("value"), found.name("within")) {
            (Some(value), _) => {
                serde_json::from_str(value.as_str()).unwrap_or_else(|_| value.as_str().to_owned())
            }
            // Such as `members[value eq "…"]`.
            (None, Some(within)) => parse(within.as_str())?.pop().ok_or_else(unsupported)?.1,
            (None, None) => return Err(unsupported()),
        };
        if value.contains('\0') {
            return Err(unsupported());
        }
        conditions.push((names.join(".").to_lowercase(), value));
        rest = rest.get(found[0].len()..).unwrap_or_default();
    }
    Ok(conditions)
}

/// The same, where only these attributes can be searched.
pub fn parse_among(filter: &str, attributes: &[&str]) -> Result<Vec<(String, String)>> {
    let conditions = parse(filter)?;
    match conditions.iter().find(|(name, _)| !attributes.contains(&name.as_str())) {
        Some((name, _)) => Err(Refusal::invalid("invalidFilter", format!("“{name}” can't be filtered by."))),
        None => Ok(conditions),
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_shapes_that_providers_send_are_read() {
        let read = |filter: &str| super::parse(filter).ok().map(|all| format!("{all:?}").replace('"', ""));
        assert_eq!(read(r#"userName EQ "Ann and Bo""#).unwrap(), "[(username, Ann and Bo)]");
        assert_eq!(read(r#"emails[type eq "work"].value eq "a@b.c""#).unwrap(), "[(emails, a@b.c)]");
        assert_eq!(read(r#"id eq "1" and members[value eq "2"]"#).unwrap(), "[(id, 1), (members, 2)]");
        assert_eq!(read(r#"userName sw "a""#), None);
        assert_eq!(read(r#"id eq "1" or id eq "2""#), None);
    }
}
