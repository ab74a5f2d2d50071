use super::{Action, Check, Check::*, guarded, guarded_and, holding, never, on};
use crate::model::{
    rules::{catalogue::Scope, rows::Row},
    step::Step,
};

fn is_unlocked(s: &Step, entry: &Row) -> Check {
    May(!entry.has("transfer_id") || s.me.holds("entries.edit_transferred"))
}

fn edits(s: &Step) -> Vec<Check> {
    guarded_and(s, "entries.edit", &[is_unlocked(s, s.row)])
}

fn enters_time_for(s: &Step, line: &Row) -> Check {
    Finds(s.me.is_here(line) && s.me.reaches("entries.edit", s.me.scope_for_line(line)))
}

fn gives_a_team(s: &Step) -> [Check; 2] {
    [
        May(s.person == s.me.id || s.me.has("teams.manage", Scope::All)),
        Valid(s.person == s.me.id || s.me.org.is_active(s.person)),
    ]
}

pub fn entries() -> Vec<Action> {
    vec![
        on("entries", "GET /entries/{id}", "select from entries where id = '{id}'", |s| {
            guarded(s, "entries.view")
        }),
        on(
            "team_members",
            "POST /api/entries/create member_id={id}&date=2026-01-05&duration=1",
            "insert into entries (team_id, member_id, date, seconds) values ('{row.team_id}', '{id}', '2026-01-05', 60)",
            |s| {
                let is_open = !s.row.is_archived() && !s.on_parent("team_id", "teams").row.is_archived();
                vec![May(s.me.holds("entries.edit")), enters_time_for(s, s.row), Valid(is_open)]
            },
        ),
        on(
            "entries",
            "POST /api/entries/update id={id}&member_id={row.member_id}&date=2026-01-06&duration=2",
            "update entries set seconds = 7 where id = '{id}'",
            edits,
        ),
        on(
            "entries",
            "POST /api/entries/bulk_update id={id}&member_id={other.id}",
            "update entries set member_id = '{other.id}', team_id = '{other.team_id}' where id = '{id}'",
            |s| {
                [edits(s), vec![Given(s.other.id() != s.row.get("member_id")), enters_time_for(s, s.other)]]
                    .concat()
            },
        )
        .and("team_members"),
        on("entries", "POST /api/entries/bulk_update id={id}&id={other.id}&task=T{n}", "", |s| {
            let both = [s.row, s.other];
            vec![
                May(s.me.holds("entries.edit")),
                Finds(both.iter().all(|entry| s.me.sees(entry))),
                May(both.iter().all(|entry| s.me.may("entries.edit", entry))),
                is_unlocked(s, s.row),
                is_unlocked(s, s.other),
            ]
        })
        .and("entries"),
        on("entries", "POST /api/entries/delete id={id}", "delete from entries where id = '{id}'", edits),
        on(
            "entries",
            "POST /api/comments/create entry_id={id}&body=B",
            "insert into entry_comments (entry_id, body) values ('{id}', 'B')",
            |s| guarded(s, "entries.comment"),
        ),
        on(
            "entry_comments",
            "POST /api/comments/resolve id={id}",
            "update entry_comments set is_resolved = true where id = '{id}'",
            comments,
        ),
        on(
            "entry_comments",
            "POST /api/comments/reopen id={id}",
            "update entry_comments set is_resolved = false where id = '{id}'",
            comments,
        ),
    ]
}

fn comments(s: &Step) -> Vec<Check> {
    guarded(&s.on_parent("entry_id", "entries"), "entries.comment")
}

pub fn teams() -> Vec<Action> {
    let manages = |s: &Step| guarded(s, "teams.manage");
    vec![
        on("teams", "GET /team?team={id}", "select from teams where id = '{id}'", manages),
        on("team_members", "GET /team/members/{id}", "select from team_members where id = '{id}'", manages),
        on(
            "",
            "POST /api/teams/create name=T{n}&owner_id={person}",
            "insert into teams (name, owner_id) values ('T{n}', '{person}')",
            |s| [&holding(s, "teams.manage")[..], &gives_a_team(s)].concat(),
        ),
        on(
            "teams",
            "POST /api/teams/update id={id}&name=T{n}&owner_id={person}",
            "update teams set owner_id = '{person}' where id = '{id}'",
            |s| {
                [
                    guarded_and(s, "teams.manage", &gives_a_team(s)),
                    vec![Given(s.person != s.row.get("owner_id"))],
                ]
                .concat()
            },
        ),
        on(
            "teams",
            "POST /api/teams/restore id={id}",
            "update teams set is_archived = false where id = '{id}'",
            manages,
        ),
        on(
            "teams",
            "POST /api/team_members/create team_id={id}&name=M{n}&user_id={person}",
            "insert into team_members (team_id, name, user_id) values ('{id}', 'M{n}', '{person}')",
            |s| guarded_and(s, "teams.manage", &[Given(s.me.org.is_active(s.person))]),
        ),
        on(
            "team_members",
            "POST /api/team_members/update id={id}&team_id={other.id}&name=M{n}&user_id={row.user_id}",
            "update team_members set team_id = '{other.id}' where id = '{id}'",
            |s| guarded_and(s, "teams.manage", &[Finds(s.me.sees(s.other))]),
        )
        .and("teams"),
        on(
            "team_members",
            "POST /api/team_members/update id={id}&team_id={row.team_id}&name=M{n}&user_id={person}",
            "update team_members set user_id = '{person}' where id = '{id}'",
            |s| {
                // Linking shows the line's past hours, so it takes managing each team they were worked in.
                let hours = s.me.rows.naming("entries", "member_id", s.row.id());
                let manages_all =
                    hours.iter().all(|entry| s.me.sees(s.me.parent(entry, "team_id", "teams").unwrap()));
                let is_new = s.me.org.is_active(s.person) && s.person != s.row.get("user_id");
                guarded_and(s, "teams.manage", &[Given(is_new), May(manages_all)])
            },
        ),
        on(
            "team_members",
            "",
            "insert into person_matches (team_id, person_key, member_id)
             values ('{row.team_id}', 'key {n}', '{id}')",
            manages,
        ),
        on(
            "team_members",
            "POST /api/team_members/restore id={id}",
            "update team_members set is_archived = false where id = '{id}'",
            manages,
        ),
    ]
}

pub fn batches() -> Vec<Action> {
    vec![
        on("teams", "UPLOAD /api/imports/upload team_id={id}",
            "insert into uploads (team_id, file_name) values ('{id}', 'f')",
            |s| vec![May(s.me.holds("imports.manage")), Finds(s.me.sees(s.row))]),
        on("teams", "", "insert into imports (team_id, file_name, format, row_count, seconds) values ('{id}', 'f', 'f', 0, 0)",
 |s| vec![May(s.me.holds("imports.manage")), Finds(s.me.sees(s.row))]),
on("imports", "", "insert into entries (team_id, member_id, import_id, date, seconds) values ('{row.team_id}', '{other.id}', '{id}', '2026-01-05', 1)", never).and("team_members"),
on("uploads", "", "insert into upload_parts (upload_id, number, bytes) values ('{id}', 99, 'b')", |s| vec![Finds(s.me.sees(s.row))]),
on("", "", "insert into column_mappings (header_hash, mapping) values ('{n}', '[]')", |s| holding(s, "imports.manage")),
on("uploads", "POST /api/imports/discard id={id}", "delete from uploads where id = '{id}'",
            |s| vec![May(s.me.holds("imports.manage")), Finds(s.me.sees(s.row))]),
        on("imports", "POST /api/imports/delete id={id}", "delete from imports where id = '{id}'", |s| {
            let entries = s.me.rows.naming("entries", "import_id", s.row.id());
            let is_locked = |entry: &Row| entry.has("transfer_id") && !s.me.may("entries.edit_transferred", entry);
            vec![
                May(s.me.holds("imports.manage")),
                Finds(s.me.sees(s.row)),
                May(!entries.into_iter().any(is_locked)),
            ]
        }),
        on("", "GET /transfer", "", |s| holding(s, "transfers.view")),
        on("entries", "", "select mark_transferred('{{id}}', '{{row.version}}', '2026-01-01', '2026-01-31')",
            |s| guarded_and(s, "transfers.mark", &[Given(!s.row.has("transfer_id"))])),
        on("transfers", "POST /api/transfers/undo id={id}", "select undo_transfer('{id}')", |s| {
            let entries = s.me.rows.naming("entries", "transfer_id", s.row.id());
            vec![
                Given(!s.row.has("undone_by")),
                May(s.me.holds("transfers.undo")),
                Finds(s.me.sees(s.row)),
                May(entries.iter().all(|entry| s.me.sees(entry))),
            ]
        }),
    ]
}
