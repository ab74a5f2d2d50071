//! Who may change access. A change is judged by what people hold before and after it.

use std::collections::BTreeSet;

use super::{
    catalogue::{Grants, Key, Scope},
    holdings::{Day, Membership, Organization, TODAY, everything},
    person::Me,
};

/// Permissions whose `team` scope takes in direct reports.
fn follows_reporting_lines(permission: Key) -> bool {
    ["people.", "projects.", "tasks.", "calls.", "attendance."]
        .iter()
        .any(|area| permission.starts_with(area))
}

fn is_within(these: &Grants, those: &Grants) -> bool {
    these.iter().all(|(key, scope)| those.get(key) >= Some(scope))
}

impl Me<'_> {
    /// What is given with no end date must be mine from now on, even if it would not count for them yet.
    pub fn may_give(&self, grants: &Grants) -> bool {
        let ends = self.org.members.get(self.id).into_iter().flat_map(Membership::days_of_change);
        ends.chain([TODAY]).all(|day| is_within(grants, &self.held_on(day)))
    }

    pub fn may_give_role(&self, role: &str) -> bool {
        let role = &self.org.roles[role];
        self.may_give(&role.grants)
            && (role.built_in != Some("owner") || self.is_super || self.acts_as_owner())
    }
}

pub struct Change<'a> {
    pub me: &'a Me<'a>,
    pub after: Organization,
    /// The person named, or those whose holdings an edited role changes.
    pub people: Vec<&'a str>,
    /// Such an edit takes nothing from a super admin, so only their roles count.
    pub is_role_edit: bool,
}

impl Change<'_> {
    /// Today, and each day on which an override of someone concerned has just ended.
    fn days(&self) -> BTreeSet<Day> {
        let managers = self.people.iter().filter_map(|person| self.after.manager_of(person));
        let concerned = self.people.iter().copied().chain(managers).chain([self.me.id]);
        let members =
            concerned.flat_map(|id| [self.me.org.members.get(id), self.after.members.get(id)]).flatten();
        members.flat_map(Membership::days_of_change).chain([TODAY]).collect()
    }

    fn mine(&self, day: Day) -> Grants {
        self.me.held_on(day)
    }

    /// Someone who is reactivated, or is to stay longer, gains all that they have.
    fn had(&self, person: &str, day: Day) -> Grants {
        let returns = self.after.members[person].stays_until() > self.me.org.members[person].stays_until();
        if returns { Grants::new() } else { self.me.org.granted(person, day) }
    }

    fn gains(&self, person: &str, day: Day) -> Grants {
        let had = self.had(person, day);
        self.after
            .granted(person, day)
            .into_iter()
            .filter(|(key, scope)| had.get(key) < Some(scope))
            .collect()
    }

    pub fn without_the_unaffected(mut self) -> Self {
        let days = self.days();
        self.people.retain(|person| {
            days.iter().any(|day| self.me.org.granted(person, *day) != self.after.granted(person, *day))
        });
        self
    }

    pub fn touches_nobody_who_holds_more(&self) -> bool {
        let org = self.me.org;
        let theirs = |person: &str, day| {
            if org.users[person].is_super_admin && !self.is_role_edit {
                everything()
            } else {
                org.granted(person, day)
            }
        };
        let holds_no_more =
            |person| self.days().into_iter().all(|day| is_within(&theirs(person, day), &self.me.grants));
        self.people.iter().all(|person| *person == self.me.id || holds_no_more(person))
    }

    pub fn leaves_owners_to_owners(&self) -> bool {
        let is_owner = |person: &&str| self.me.org.is_owner(person) || self.after.is_owner(person);
        self.me.is_super || self.me.acts_as_owner() || !self.people.iter().any(is_owner)
    }

    pub fn leaves_my_own_last_day(&self) -> bool {
        let stay = |org: &Organization| org.members.get(self.me.id).map(Membership::stays_until);
        self.me.is_super || stay(&self.after) == stay(self.me.org)
    }

    pub fn gives_only_what_i_hold(&self) -> bool {
        let is_mine = |person, day| is_within(&self.gains(person, day), &self.mine(day));
        self.people.iter().all(|person| self.days().into_iter().all(|day| is_mine(person, day)))
    }

    /// Whoever comes within a manager's `team` grant must be within my own.
    pub fn opens_only_people_i_reach(&self) -> bool {
        self.after.members.keys().all(|report| {
            let Some(manager) = self.after.manager_of(report) else { return true };
            let is_new_line = self.me.org.manager_of(report) != Some(manager);
            if !is_new_line && !self.people.contains(&manager) {
                return true;
            }
            self.days().into_iter().all(|day| {
                let opened =
                    if is_new_line { self.after.granted(manager, day) } else { self.gains(manager, day) };
                let mine = self.mine(day);
                opened
                    .into_iter()
                    .filter(|(key, scope)| *scope == Scope::Team && follows_reporting_lines(key))
                    .all(|(key, _)| mine.get(key) >= Some(&self.me.scope_for_person(report)))
            })
        })
    }

    pub fn keeps_my_people_manage(&self) -> bool {
        let manages = |org: &Organization, day| {
            org.held(self.me.id, self.me.is_super, day).contains_key("people.manage")
        };
        self.days().into_iter().all(|day| !manages(self.me.org, day) || manages(&self.after, day))
    }

    pub fn keeps_an_owner_and_a_manager(&self) -> bool {
        let has_owner = |org: &Organization| {
            org.members
                .iter()
                .any(|(id, member)| org.is_active(id) && member.last_day.is_none() && org.is_owner(id))
        };
        let has_manager = |org: &Organization| {
            let manages = |id: &str, day| org.held(id, false, day).contains_key("people.manage");
            org.members
                .iter()
                .filter(|(_, member)| member.last_day.is_none())
                .any(|(id, member)| member.days_of_change().chain([TODAY]).all(|day| manages(id, day)))
        };
        (has_owner(&self.after) || !has_owner(self.me.org))
            && (has_manager(&self.after) || !has_manager(self.me.org))
    }
}
