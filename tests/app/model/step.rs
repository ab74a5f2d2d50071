//! One try of an action: who, on which rows, and with which choices.

use std::sync::LazyLock;

use chrono::{NaiveDate, TimeDelta, Utc};

use super::{
    actions::{Action, Check},
    rules::{
        catalogue::{Key, Scope},
        holdings::{Day, Organization, Seat},
        person::Me,
        rows::Row,
    },
};

/// Days count from the start of the run. No override ends within two days of it, so midnight changes nothing.
pub fn date_of(day: Day) -> NaiveDate {
    static START: LazyLock<NaiveDate> = LazyLock::new(|| Utc::now().date_naive());
    *START + TimeDelta::days(day.into())
}

#[derive(Clone, Copy)]
pub struct Step<'a> {
    pub action: &'a Action,
    pub number: i32,
    pub me: &'a Me<'a>,
    pub row: &'a Row,
    pub other: &'a Row,
    pub person: &'a str,
    pub seat: Seat,
    pub permission: Key,
    pub scope: Option<Scope>,
    pub last_day: Option<Day>,
}

impl Step<'_> {
    pub fn checks(&self) -> Vec<Check> {
        (self.action.rule)(self)
    }

    pub fn on_parent(&self, field: &str, table: &str) -> Self {
        Self { row: self.me.parent(self.row, field, table).unwrap(), ..*self }
    }

    /// Access as it would be after this step.
    pub fn after(&self) -> Organization {
        let mut org = self.me.org.clone();
        if let Some(effect) = self.action.effect {
            effect(self, &mut org);
        }
        org
    }

    pub fn fill(&self, template: &str) -> String {
        let mut text = template.to_owned();
        if text.contains("{role_grants}") {
            let role = self.after().roles.remove(self.row.id());
            let grants = role.iter().flat_map(|role| &role.grants).map(|(key, scope)| (*key, scope.word()));
            text = text.replace("{role_grants}", &serde_json::Value::from_iter(grants).to_string());
        }
        for (name, row) in [("row", self.row), ("other", self.other)] {
            while let Some(start) = text.find(&format!("{{{name}.")) {
                let end = start + text[start..].find('}').unwrap();
                let value = row.get(&text[start + name.len() + 2..end]);
                text.replace_range(start..=end, value);
            }
        }
        let values = [
            ("{id}", self.row.id()),
            ("{person}", self.person),
            ("{seat}", self.seat.word()),
            ("{permission}", self.permission),
            ("{scope}", self.scope.map_or("none", Scope::word)),
            ("{scope_or_blank}", self.scope.map_or("", Scope::word)),
            ("{last_day}", &self.last_day.map(|day| date_of(day).to_string()).unwrap_or_default()),
            ("{n}", &format!("x{}", self.number)),
            ("{day}", &date_of(-10 - self.number).to_string()),
        ];
        values.into_iter().fold(text, |text, (name, value)| text.replace(name, value))
    }

    pub fn describe(&self) -> String {
        let Self { me, row, other, person, .. } = self;
        format!(
            "step {}: {}\n  as SQL: {}\n  conditions: {:?}\n  {}\n  row: {:?}\n  other: {:?}\n  person: {person} {:?}",
            self.number,
            self.fill(self.action.request),
            self.fill(self.action.sql),
            self.checks(),
            me.describe(),
            row.fields,
            other.fields,
            me.org.members.get(*person),
        )
    }
}

impl Me<'_> {
    pub fn describe(&self) -> String {
        let grants: Vec<_> =
            self.grants.iter().map(|(key, scope)| format!("{key}={}", scope.word())).collect();
        let reports: Vec<_> =
            self.org.members.keys().filter(|id| self.org.manager_of(id) == Some(self.id)).collect();
        let seats: Vec<_> = self
            .org
            .seats
            .iter()
            .filter(|((_, person), _)| person == self.id)
            .map(|((project, _), seat)| (project, seat))
            .collect();
        format!(
            "by {} (super admin: {}, viewed as: {}, token: {:?}, active: {})\n  holds: {}\n  reports: {reports:?}\n  project roles: {seats:?}",
            self.id,
            self.is_super,
            self.is_viewed_as,
            self.token,
            self.org.is_active(self.id),
            grants.join(" "),
        )
    }
}
