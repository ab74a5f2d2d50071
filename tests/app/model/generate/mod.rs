//! An organization and its neighbour, made from a seed.

mod business;
mod own_time;
mod people;
mod work;

use std::fmt::Write;

use super::{
    Dice,
    rules::holdings::{Id, Organization},
};

pub struct Generated {
    pub org: Organization,
    pub neighbour: Id,
    /// Members of the neighbour, who work there when they can't work here.
    pub neighbours: Vec<Id>,
    pub super_admin: Id,
    pub sql: String,
}

/// Writes the inserts for one organization at a time.
struct Script<'a> {
    dice: &'a mut Dice,
    sql: String,
    count: usize,
    world: usize,
    org: Id,
    people: Vec<Id>,
}

impl Script<'_> {
    /// Ids sort in the order of their making, and before any that the product makes.
    fn id(&mut self) -> Id {
        self.count += 1;
        format!("00000000-0000-4000-8000-{:06}{:06}", self.world, self.count)
    }

    fn anyone(&mut self) -> Id {
        self.dice.pick(&self.people).clone()
    }

    /// `fields` is `name=value&…`, and one with no value is left to its default.
    fn insert(&mut self, table: &str, fields: &str) {
        let given =
            fields.split('&').filter_map(|pair| pair.split_once('=')).filter(|pair| !pair.1.is_empty());
        let (names, values): (Vec<_>, Vec<_>) = given.unzip();
        writeln!(self.sql, "insert into {table} ({}) values ('{}');", names.join(", "), values.join("', '"))
            .unwrap();
    }

    fn part(&mut self, table: &str, fields: &str) {
        self.insert(table, &format!("org_id={}&{fields}", self.org));
    }

    /// `#` stands for a number that no other row has, and `?` for anyone.
    fn row(&mut self, table: &str, fields: &str) -> Id {
        let id = self.id();
        let mut fields = fields.replace('#', &self.count.to_string());
        while fields.contains('?') {
            fields = fields.replacen('?', &self.anyone(), 1);
        }
        self.part(table, &format!("id={id}&{fields}"));
        id
    }

    fn fill(&mut self, org: &mut Organization, size: usize) {
        self.time(size);
        let projects = self.projects(org, size);
        self.tasks_calls_and_attendance(&projects, size);
        self.own_time_and_leave(&projects);
        self.jobs(size);
        self.rates(&projects);
        self.scripts(size);
        self.notices();
        for turn in 0..2 * size {
            let shared = turn % 2 == 0;
            self.row(
                "saved_views",
                &format!("name=View #&path=/tasks&query=q&needs=tasks.view&is_shared={shared}&created_by=?"),
            );
        }
    }

    /// About rows that their readers may see, and rows that they may not.
    fn notices(&mut self) {
        for table in [
            "tasks",
            "calls",
            "entries",
            "attendance_corrections",
            "proformas",
            "projects",
            "scripts",
            "timesheets",
            "leave_requests",
        ] {
            writeln!(
                self.sql,
                "insert into notices (org_id, user_id, subject, row_id, event, actor_id)
                 select org_id, m.user_id, '{table}', r.id, 'assigned', m.user_id
                 from (select org_id, id from {table} where org_id = '{}' order by id limit 3) r
                 join memberships m using (org_id);",
                self.org
            )
            .unwrap();
        }
    }
}

pub fn generate(dice: &mut Dice, world: usize) -> Generated {
    let mut script = Script { dice, sql: String::new(), count: 0, world, org: Id::new(), people: vec![] };
    let (mut org, super_admin) = script.organization();
    script.fill(&mut org, 4);
    let mut neighbour = script.neighbour(&mut org);
    script.fill(&mut neighbour, 1);
    Generated { org, neighbour: neighbour.id, neighbours: script.people, super_admin, sql: script.sql }
}
