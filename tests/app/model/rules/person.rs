//! The effective user, and what their scopes reach.

use std::{cell::RefCell, collections::BTreeSet};

use super::{
    catalogue::{Grants, Key, Scope, chain},
    holdings::{Day, Organization, Seat, TODAY},
    rows::{Row, Rows},
    tokens::Token,
};

pub struct Me<'a> {
    pub id: &'a str,
    pub org: &'a Organization,
    pub rows: &'a Rows,
    pub is_viewed_as: bool,
    pub token: Option<Token>,
    pub is_super: bool,
    pub grants: Grants,
    /// The permissions that rules have asked about, by which steps are told apart. No answer depends on it.
    pub asked: RefCell<BTreeSet<Key>>,
}

fn narrowest(is_own: bool, is_team: bool) -> Scope {
    match (is_own, is_team) {
        (true, _) => Scope::Own,
        (false, true) => Scope::Team,
        (false, false) => Scope::All,
    }
}

impl<'a> Me<'a> {
    pub fn new(id: &'a str, org: &'a Organization, rows: &'a Rows, is_viewed_as: bool) -> Self {
        let is_super = org.users[id].is_super_admin && !is_viewed_as;
        Self {
            id,
            org,
            rows,
            is_viewed_as,
            token: None,
            is_super,
            grants: org
                .held(id, is_super, TODAY)
                .into_iter()
                .filter(|(key, _)| !org.is_switched_off(key))
                .collect(),
            asked: RefCell::default(),
        }
    }

    /// It has no super admin's power, as a view has none.
    pub fn with_token(id: &'a str, org: &'a Organization, rows: &'a Rows, token: Token) -> Self {
        let mut me = Self { is_viewed_as: false, token: Some(token), ..Self::new(id, org, rows, true) };
        me.grants.retain(|key, _| token.keeps(id, key));
        me
    }

    pub fn is_cut(&self) -> bool {
        self.token == Some(Token::Cut)
    }

    pub fn acts_as_owner(&self) -> bool {
        self.org.is_owner(self.id) && !self.is_cut()
    }

    /// With every area on.
    pub fn held_on(&self, day: Day) -> Grants {
        let mut held = self.org.held(self.id, self.is_super, day);
        held.retain(|key, _| self.token.is_none_or(|token| token.keeps(self.id, key)));
        held
    }

    pub fn is_inside(&self) -> bool {
        self.is_super || self.org.is_active(self.id)
    }

    pub fn holds(&self, permission: Key) -> bool {
        self.has(permission, Scope::Own)
    }

    pub fn holds_any(&self, permissions: &[Key]) -> bool {
        permissions.iter().any(|permission| self.holds(permission))
    }

    /// By the permission's own scope, whatever the one it needs reaches.
    pub fn has(&self, permission: Key, scope: Scope) -> bool {
        self.asked.borrow_mut().insert(permission);
        self.grants.get(permission) >= Some(&scope)
    }

    /// A permission reaches no row that the one it needs does not.
    pub fn reaches(&self, permission: Key, scope: Scope) -> bool {
        chain(permission).all(|key| self.has(key, scope))
    }

    pub fn may(&self, permission: Key, row: &Row) -> bool {
        self.is_here(row) && self.reaches(permission, self.scope_for(row))
    }

    /// Whether a row may be created for a person, or handed to them.
    pub fn may_for(&self, permission: Key, person: &str) -> bool {
        self.org.is_active(person) && self.reaches(permission, self.scope_for_person(person))
    }

    pub fn is_here(&self, row: &Row) -> bool {
        row.get("org_id") == self.org.id
    }

    pub fn parent(&self, row: &Row, field: &str, table: &str) -> Option<&'a Row> {
        self.rows.find(table, row.fields.get(field)?)
    }

    pub fn scope_for_person(&self, person: &str) -> Scope {
        narrowest(person == self.id, self.org.manager_of(person) == Some(self.id))
    }

    /// For an entry on this roster line.
    pub fn scope_for_line(&self, line: &Row) -> Scope {
        let team = self.parent(line, "team_id", "teams").unwrap();
        narrowest(line.get("user_id") == self.id, team.get("owner_id") == self.id)
    }

    /// The narrowest scope that takes the row in.
    pub fn scope_for(&self, row: &Row) -> Scope {
        let is_me = |field| row.get(field) == self.id;
        let parent_is_mine = |field, table, owner| {
            self.parent(row, field, table).is_some_and(|parent| parent.get(owner) == self.id)
        };
        match row.table.as_str() {
            "entries" => narrowest(
                parent_is_mine("member_id", "team_members", "user_id"),
                parent_is_mine("team_id", "teams", "owner_id")
                    || parent_is_mine("import_id", "imports", "imported_by"),
            ),
            "entry_totals" => {
                narrowest(false, parent_is_mine("team_id", "teams", "owner_id") || is_me("uploader_id"))
            }
            "transfer_entries" => narrowest(
                parent_is_mine("member_id", "team_members", "user_id"),
                parent_is_mine("team_id", "teams", "owner_id")
                    || (row.has("import_id") && is_me("created_by")),
            ),
            "imports" => narrowest(is_me("imported_by"), false),
            "teams" => narrowest(is_me("owner_id"), false),
            "team_members" => narrowest(parent_is_mine("team_id", "teams", "owner_id"), false),
            "projects" => self.scope_for_person(row.get("owner_id")),
            "tasks" => {
                self.scope_for_task(row.get("assignee_id"), self.parent(row, "project_id", "projects"))
            }
            "calls" => self.scope_for_person(row.get("assignee_id")),
            "attendance" | "attendance_corrections" | "time_logs" | "timesheets" | "leave_requests" => {
                self.scope_for_person(row.get("user_id"))
            }
            "scripts" => narrowest(is_me("created_by") || is_me("assignee_id"), false),
            _ => self.parent(row, "script_id", "scripts").map_or(Scope::All, |script| self.scope_for(script)),
        }
    }

    pub fn scope_for_task(&self, assignee: &str, project: Option<&Row>) -> Scope {
        let by_project = project.map_or(Scope::All, |project| self.scope_for(project).max(Scope::Team));
        self.scope_for_person(assignee).min(by_project)
    }

    /// For decisions, `own` is only a script assigned to me.
    pub fn may_decide(&self, permission: Key, script: &Row) -> bool {
        self.may("scripts.view", script)
            && self.has(permission, narrowest(script.get("assignee_id") == self.id, false))
    }

    pub fn seat_of(&self, project: &Row, person: &str) -> Option<Seat> {
        self.org.seats.get(&(project.id().to_owned(), person.to_owned())).copied()
    }

    pub fn can_have_seats(&self) -> bool {
        self.is_inside() && !self.org.areas_off.contains(&"projects")
    }

    pub fn sits(&self, project: &Row, at_least: Seat) -> bool {
        self.is_here(project)
            && self.can_have_seats()
            && (self.holds("projects.administer")
                || !self.is_cut() && self.seat_of(project, self.id) >= Some(at_least))
    }

    /// Project roles take no permission, so any one of them opens the area.
    pub fn enters_projects(&self) -> bool {
        self.holds_any(&["projects.view", "projects.administer", "projects.create"])
            || (self.can_have_seats()
                && !self.is_cut()
                && self.org.seats.keys().any(|(_, person)| person == self.id))
    }

    pub fn edits_project(&self, project: &Row) -> bool {
        self.may("projects.edit", project) || self.sits(project, Seat::Admin)
    }

    pub fn manages_members(&self, project: &Row) -> bool {
        self.may("projects.assign", project) || self.sits(project, Seat::Admin)
    }

    /// Whether I may give this seat to someone else, or take it from them.
    pub fn seats(&self, project: &Row, person: &str, seat: Seat) -> bool {
        let assigns = self.may("projects.assign", project)
            && self.reaches("projects.assign", self.scope_for_person(person))
            && seat != Seat::Admin;
        person != self.id && (assigns || self.sits(project, Seat::Admin))
    }

    pub fn is_last_admin(&self, project: &Row, person: &str) -> bool {
        let is_admin = |member: &str| self.seat_of(project, member) == Some(Seat::Admin);
        let is_at_work = |user: &str| self.org.is_active(user) || self.org.users[user].is_super_admin;
        is_admin(person)
            && !self.org.users.keys().any(|user| user != person && is_admin(user) && is_at_work(user))
    }
}
