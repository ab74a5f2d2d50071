//! What a file has in common with earlier ones: its people, and its rows.

use std::collections::HashMap;

use uuid::Uuid;

use super::MyUpload;
use crate::{
    access::Acting,
    db::column,
    error::Result,
    timesheets::{
        imports::uploads::{
            model::{Decision, Match},
            roster::FilePerson,
        },
        teams::{Managed, model::Team},
    },
};

/// The roster line that was chosen for each person's key.
pub async fn remembered_matches(tx: &mut Acting, team: &Managed<Team>) -> Result<HashMap<String, Uuid>> {
    let query = sqlx::query!(
        "select person_key, member_id from person_matches
         where org_id = current_org_id() and team_id = $1 and ended_at is null",
        team.id,
    );
    Ok(query.map(|row| (row.person_key, row.member_id)).fetch_all(tx.conn()).await?.into_iter().collect())
}

/// Each is a person's key and their line. With no line, their match only ends.
pub async fn remember_matches(
    tx: &mut Acting,
    team: &Managed<Team>,
    matches: &[(&str, Option<Uuid>)],
) -> Result<()> {
    let keys = column(matches, |(key, _)| *key);
    let members = column(matches, |(_, member)| *member);
    let end = sqlx::query!(
        "update person_matches set ended_at = clock_timestamp()
         from unnest($2::text[], $3::uuid[]) chosen (key, member)
         where org_id = current_org_id() and team_id = $1 and person_key = chosen.key
           and ended_at is null and member_id is distinct from chosen.member",
        team.id,
        &keys as _,
        &members as _,
    );
    end.execute(tx.conn()).await?;
    let start = sqlx::query!(
        "insert into person_matches (team_id, person_key, member_id)
         select distinct on (key) $1::uuid, key, member
         from unnest($2::text[], $3::uuid[]) chosen (key, member)
         where member is not null
         on conflict (org_id, team_id, person_key, member_id) do update set ended_at = null",
        team.id,
        &keys as _,
        &members as _,
    );
    start.execute(tx.conn()).await?;
    Ok(())
}

/// The rows that are not simply new, each with what becomes of it if a script does not say. `members` has
/// the team member of each of `people`, where they have one.
pub async fn matches(
    tx: &mut Acting,
    upload: &MyUpload,
    people: &[FilePerson],
    members: &[Option<Uuid>],
) -> Result<Vec<(Match, Option<Decision>)>> {
    let query = sqlx::query!(
        r#"select number as "number!", seconds as "seconds!", is_duplicate as "is_duplicate!",
                  is_in_reach as "is_in_reach!", entry_id, unasked
           from compare_upload($1, $2, $3, $4, $5)
           order by number"#,
        upload.id,
        column(people, |person| person.key.as_str()) as _,
        column(people, FilePerson::email) as _,
        column(people, |person| person.name.as_str()) as _,
        members as _,
    )
    .map(|row| {
        let found = Match {
            number: row.number,
            seconds: row.seconds,
            is_duplicate: row.is_duplicate,
            is_in_reach: row.is_in_reach,
            entry_id: row.entry_id,
        };
        (found, Decision::parse(row.unasked.as_deref()))
    });
    Ok(query.fetch_all(tx.conn()).await?)
}

/// Ties the upload's new batch to its duplicates, and to the entries that the rows in `replacing` will
/// overwrite. It compares the file again, so it comes before any entry is written.
pub async fn record_sources(
    tx: &mut Acting,
    upload: &MyUpload,
    people: &[FilePerson],
    members: &[Option<Uuid>],
    replacing: &[i32],
) -> Result<()> {
    let record = sqlx::query!(
        "select from record_sources($1, $2, $3, $4, $5, $6)",
        upload.id,
        column(people, |person| person.key.as_str()) as _,
        column(people, FilePerson::email) as _,
        column(people, |person| person.name.as_str()) as _,
        members as _,
        replacing,
    );
    record.execute(tx.conn()).await?;
    Ok(())
}
