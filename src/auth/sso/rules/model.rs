use uuid::Uuid;

use crate::input::{
    Field,
    parse::{self, Parsed},
};

pub const PATH: &str = "/settings/access/sign-on";
pub const PATTERN: Field = Field::new("pattern", "Address or domain").up_to(254);
pub const ROLE: Field = Field::new("role", "Joins as");
/// The value of [`ROLE`] for a rule that gives none.
pub const REFUSE: &str = "refuse";

pub struct Rule {
    pub id: Uuid,
    pub place: i32,
    pub pattern: String,
    /// `None` refuses.
    pub role: Option<String>,
    pub author: Option<String>,
    /// Its author could no longer write it.
    pub is_paused: bool,
    /// A rule above it matches everyone that it does.
    pub is_covered: bool,
    /// The names of the steps that the effective user may take.
    pub(super) steps: Vec<String>,
}

#[derive(Clone, Copy)]
pub enum Step {
    Up,
    Down,
    Delete,
}

impl Step {
    pub fn name(self) -> &'static str {
        match self {
            Self::Up => "up",
            Self::Down => "down",
            Self::Delete => "delete",
        }
    }
}

impl Rule {
    pub fn allows(&self, step: Step) -> bool {
        self.steps.iter().any(|name| name == step.name())
    }

    pub fn who(&self) -> String {
        match self.pattern.strip_prefix('@') {
            Some(domain) => format!("Anyone at {domain}"),
            None if self.pattern == "*" => "Anyone else".to_owned(),
            None => self.pattern.clone(),
        }
    }
}

/// To `mei@example.com`, `@example.com` or `*`. A domain may be typed bare, or after `@` or `*@`.
pub fn pattern(typed: &str) -> Parsed<String> {
    if typed == "*" {
        return Ok(typed.to_owned());
    }
    let lower = typed.to_lowercase();
    let (local, domain) = lower.split_once('@').unwrap_or(("", &lower));
    let local = if local == "*" { "" } else { local };
    let is_label = |label: &str| !label.is_empty() && label.chars().all(|c| c.is_alphanumeric() || c == '-');
    let is_domain =
        domain.contains('.') && domain.split('.').all(is_label) && domain.len() < PATTERN.max_length;
    if is_domain && !local.contains('*') && (local.is_empty() || parse::email(typed).is_ok()) {
        Ok(format!("{local}@{domain}"))
    } else {
        Err("Type an address like mei@example.com, a domain like example.com, or * for anyone else.".into())
    }
}

pub fn role(typed: &str) -> Parsed<Option<Uuid>> {
    if typed == REFUSE { Ok(None) } else { parse::id(typed).map(Some) }
}

#[cfg(test)]
mod tests {
    use super::pattern;

    #[test]
    fn a_pattern_is_an_address_a_domain_or_anyone() {
        for domain in ["Example.com", "@example.com", "*@example.com"] {
            assert_eq!(pattern(domain).unwrap(), "@example.com");
        }
        assert_eq!(pattern("Mei@Example.com").unwrap(), "mei@example.com");
        for bad in
            ["@", "mei", "mei@", "*.example.com", "m*@example.com", "a@b@example.com", "a b@example.com"]
        {
            assert!(pattern(bad).is_err(), "{bad}");
        }
    }
}
