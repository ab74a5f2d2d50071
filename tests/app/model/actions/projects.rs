use super::{Action, Check, Check::*, never, on};
use crate::model::{
    rules::holdings::{Organization, Seat},
    step::Step,
};

fn in_sight_and(s: &Step, more: &[Check]) -> Vec<Check> {
    [&[May(s.me.enters_projects()), Finds(s.me.sees(s.row))], more].concat()
}

fn edits(s: &Step) -> Vec<Check> {
    in_sight_and(s, &[May(s.me.edits_project(s.row))])
}

fn may_own(s: &Step) -> bool {
    s.person == s.me.id || s.me.may_for("projects.edit", s.person)
}

pub fn projects() -> Vec<Action> {
    vec![
        on("projects", "GET /projects/{id}", "select from projects where id = '{id}'", |s| {
            in_sight_and(s, &[])
        }),
        on(
            "",
            "POST /api/projects/create name=P{n}&owner_id={person}",
            "insert into projects (name, owner_id) values ('P', '{person}')",
            |s| vec![May(s.me.holds("projects.create")), May(may_own(s))],
        ),
        on(
            "customers",
            "POST /api/projects/create name=P{n}&customer_id={id}",
            "insert into projects (name, customer_id) values ('P', '{id}')",
            |s| {
                vec![
                    May(s.me.holds("projects.create")),
                    Given(!s.row.is_archived()),
                    May(s.me.holds("customers.view")),
                    Finds(s.me.sees(s.row)),
                ]
            },
        ),
        on(
            "projects",
            "POST /api/projects/update id={id}&name=P{n}",
            "update projects set name = 'P' where id = '{id}'",
            edits,
        ),
        on(
            "projects",
            "POST /api/projects/archive id={id}",
            "update projects set is_archived = true where id = '{id}'",
            edits,
        ),
        on(
            "projects",
            "POST /api/projects/restore id={id}",
            "update projects set is_archived = false where id = '{id}'",
            edits,
        ),
        on(
            "projects",
            "POST /api/projects/hand_over id={id}&owner_id={person}",
            "update projects set owner_id = '{person}' where id = '{id}'",
            |s| {
                let is_member = s.me.seat_of(s.row, s.person).is_some() && s.me.org.is_active(s.person);
                let may_receive = may_own(s) || (s.me.sits(s.row, Seat::Admin) && is_member);
                [edits(s), vec![Given(s.person != s.row.get("owner_id")), May(may_receive)]].concat()
            },
        ),
        on("projects", "POST /api/projects/delete id={id}", "delete from projects where id = '{id}'", |s| {
            in_sight_and(s, &[May(s.me.sits(s.row, Seat::Admin))])
        })
        .then(|s, org| org.seats.retain(|(project, _), _| project != s.row.id())),
    ]
}

fn seat(s: &Step, org: &mut Organization) {
    org.seats.insert((s.row.id().to_owned(), s.person.to_owned()), s.seat);
}

pub fn members() -> Vec<Action> {
    vec![
        on(
            "projects",
            "POST /api/project_members/add project_id={id}&user_id={person}&role={seat}",
            "insert into project_members (project_id, user_id, role) values ('{id}', '{person}', '{seat}')",
            |s| {
                in_sight_and(
                    s,
                    &[
                        Given(s.me.seat_of(s.row, s.person).is_none()),
                        May(s.me.seats(s.row, s.person, s.seat)),
                        May(s.me.org.is_active(s.person)),
                    ],
                )
            },
        )
        .then(seat),
        on(
            "projects",
            "POST /api/project_members/set_role project_id={id}&user_id={person}&role={seat}",
            "update project_members set role = '{seat}' where (project_id, user_id) = ('{id}', '{person}')",
            |s| {
                let Some(was) = s.me.seat_of(s.row, s.person).filter(|was| *was != s.seat) else {
                    return vec![Given(false)];
                };
                let steps_down = s.person == s.me.id && s.seat < was && s.me.sits(s.row, Seat::Admin);
                changes_member(s, steps_down || s.me.seats(s.row, s.person, was.max(s.seat)))
            },
        )
        .then(seat),
        on(
            "projects",
            "POST /api/project_members/remove project_id={id}&user_id={person}",
            "delete from project_members where (project_id, user_id) = ('{id}', '{person}')",
            |s| {
                let Some(was) = s.me.seat_of(s.row, s.person) else { return vec![Given(false)] };
                changes_member(s, s.person == s.me.id || s.me.seats(s.row, s.person, was))
            },
        )
        .then(|s, org| {
            org.seats.retain(|(project, person), _| (&**project, &**person) != (s.row.id(), s.person))
        }),
    ]
}

fn changes_member(s: &Step, is_allowed: bool) -> Vec<Check> {
    in_sight_and(s, &[May(is_allowed), May(!s.me.is_last_admin(s.row, s.person))])
}

fn manages_document(s: &Step) -> Vec<Check> {
    in_sight_and(s, &[May(s.me.sits(s.on_parent("project_id", "projects").row, Seat::Editor))])
}

pub fn documents() -> Vec<Action> {
    vec![
        on("projects", "GET /projects/{id}/documents", "", |s| in_sight_and(s, &[May(s.me.sits(s.row, Seat::Viewer))])),
        on("documents", "GET /projects/documents/{id}/download",
            "select from document_versions where document_id = '{id}'", |s| in_sight_and(s, &[])),
        on("projects", "UPLOAD /api/documents/upload project_id={id}",
            "insert into documents (project_id, name) values ('{id}', 'D')",
            |s| in_sight_and(s, &[May(s.me.sits(s.row, Seat::Editor))])),
        on("documents", "UPLOAD /api/documents/add_version id={id}",
            "insert into document_versions (document_id, file_name, size) values ('{id}', 'D', 1)", manages_document),
        on("documents", "", "insert into document_versions (document_id, file_name, size) values ('{id}', 'D', 1);
             insert into document_parts (version_id, number, bytes) select id, 0, 'b' from document_versions where uploaded_at = now()", manages_document),
on("document_versions", "", "insert into document_parts (version_id, number, bytes) values ('{id}', 1, '')", never),
on("documents", "POST /api/documents/rename id={id}&name=D{n}", "update documents set name = 'D' where id = '{id}'", manages_document),
        on("documents", "POST /api/documents/delete id={id}", "delete from documents where id = '{id}'", manages_document),
    ]
}
