use std::collections::{BTreeSet, HashMap};

use uuid::Uuid;

use super::choices::{MOST_ASKED, Name};
use crate::{
    access::{Acting, Permission},
    db::sql,
    error::Result,
    format,
    input::Field,
    timesheets::reach::visible_entries,
    ui::Choice,
    work::projects::guard::visible_projects,
};

pub const PROJECT: Field = Field::new("project_id", "Linked project");

/// The unlinked entries that I may change, as a condition on `entries_here e`.
const LINKABLE: &str = "e.project_id is null and e.project is not null
    and case when e.transfer_id is null then (select effective_scope('entries.edit'))
             else (select effective_scope('entries.edit_transferred')) end >= e.distance and";

#[derive(sqlx::FromRow)]
pub struct Candidate {
    pub id: Uuid,
    pub name: String,
    pub customer: Option<String>,
    is_archived: bool,
}

impl Candidate {
    pub fn label(&self) -> String {
        let parts =
            [Some(self.name.as_str()), self.customer.as_deref(), self.is_archived.then_some("archived")];
        parts.into_iter().flatten().collect::<Vec<_>>().join(" · ")
    }
}

/// The projects that I see. Past hours may belong to one that is archived by now.
pub async fn candidates(tx: &mut Acting) -> Result<Vec<Candidate>> {
    let query = sql([
        "select id, name, customer_name(customer_id) as customer, is_archived from projects_here where",
        visible_projects(&tx.user),
        "order by is_archived, lower(name), id",
    ]);
    Ok(sqlx::query_as(query).fetch_all(tx.conn()).await?)
}

/// By [`Name::key`].
pub async fn remembered(tx: &mut Acting) -> Result<HashMap<String, Option<Uuid>>> {
    let query = sqlx::query!(
        r#"select client || E'\n' || project as "key!", project_id from project_links
           where (org_id, user_id) = (current_org_id(), current_user_id())"#
    );
    Ok(query.map(|row| (row.key, row.project_id)).fetch_all(tx.conn()).await?.into_iter().collect())
}

pub async fn remember(tx: &mut Acting, name: &Name, project: Option<Uuid>) -> Result<()> {
    let upsert = sqlx::query!(
        "insert into project_links (client, project, project_id) values ($1, $2, $3)
         on conflict (org_id, user_id, client, project) do update set project_id = excluded.project_id",
        name.client,
        name.project,
        project,
    );
    upsert.execute(tx.conn()).await?;
    Ok(())
}

/// For an upload that has been guarded. Those with the most hours come first.
pub async fn names_in_upload(tx: &mut Acting, upload: Uuid) -> Result<Vec<Name>> {
    // The rows are sorted to be grouped, which is much quicker by their bytes than by the alphabet.
    let query = sqlx::query_as(
        r#"select client collate "default", project collate "default", entries, seconds
           from (select coalesce(client, '') collate "C" as client, project collate "C", count(*) as entries,
                        sum(seconds) as seconds
                 from upload_rows where org_id = current_org_id() and upload_id = $1 and project is not null
                 group by 1, 2) names
           order by seconds desc, 1, 2"#,
    );
    Ok(query.bind(upload).fetch_all(tx.conn()).await?)
}

/// Those with the most hours first, and one more than a page asks about.
pub async fn unlinked_names(tx: &mut Acting, skipped: i32) -> Result<Vec<Name>> {
    let query = sql([
        "select coalesce(client, '') as client, project, count(*) as entries, sum(seconds) as seconds
         from entries_here e where",
        LINKABLE,
        visible_entries(&tx.user),
        "group by 1, 2 order by seconds desc, 1, 2 offset $1 limit $2",
    ]);
    Ok(sqlx::query_as(query).bind(skipped).bind(MOST_ASKED as i32 + 1).fetch_all(tx.conn()).await?)
}

/// Returns how many entries were linked.
pub async fn link_names(tx: &mut Acting, links: &[(Name, Uuid)]) -> Result<u64> {
    let by_key: serde_json::Value =
        links.iter().map(|(name, project)| (name.key(), project.to_string())).collect();
    let find = sql([
        "select id from entries_here e where $1::jsonb ? concat(client, E'\\n', project) and",
        LINKABLE,
        visible_entries(&tx.user),
    ]);
    let ids: Vec<Uuid> = sqlx::query_scalar(find).bind(&by_key).fetch_all(tx.conn()).await?;
    sqlx::query!("select lock_entries($1)", &ids).execute(tx.conn()).await?;
    let update = sql([
        "update entries set project_id = ($1::jsonb ->> concat(client, E'\\n', project))::uuid
         where org_id = current_org_id() and id in (select id from entries_here e where id = any ($2) and",
        LINKABLE,
        "true)",
    ]);
    Ok(sqlx::query(update).bind(&by_key).bind(&ids).execute(tx.conn()).await?.rows_affected())
}

/// For an entry that has been guarded.
pub async fn link_of_entry(tx: &mut Acting, entry: Uuid) -> Result<Option<Choice>> {
    let query = sqlx::query_as(
        "select project_id::text as value, project_name(project_id) as label from entries_here
         where id = $1 and project_id is not null",
    );
    Ok(query.bind(entry).fetch_optional(tx.conn()).await?)
}

/// For an entry and a project that have both been guarded. An entry with no text of its own takes the project's.
pub async fn link_entry(tx: &mut Acting, entry: Uuid, project: Option<Uuid>) -> Result<()> {
    let update = sqlx::query!(
        "update entries
         set project_id = $2, project = coalesce(project, project_name($2)),
             client = coalesce(client, case when project is null then customer_of_project($2) end)
         where org_id = current_org_id() and id = $1 and project_id is distinct from $2",
        entry,
        project,
    );
    update.execute(tx.conn()).await?;
    Ok(())
}

/// A warning, if any of the upload's rows that `is_added` falls on a day that its person has logged here.
pub async fn repeats_logged_time(
    tx: &mut Acting,
    upload: Uuid,
    (members, emails): (&[Option<Uuid>], &[Option<&str>]),
    is_added: impl Fn(i32) -> bool,
) -> Result<Option<String>> {
    const MOST_NAMED: usize = 5;
    tx.user.require_permission(Permission::ImportsManage)?;
    let query = sqlx::query!(
        r#"select number as "number!", person as "person!" from rows_on_logged_days($1, $2, $3)"#,
        upload,
        members as _,
        emails as _,
    );
    let mut rows = query.fetch_all(tx.conn()).await?;
    rows.retain(|row| is_added(row.number));
    let people: BTreeSet<&str> = rows.iter().map(|row| row.person.as_str()).collect();
    let others = (people.len() > MOST_NAMED).then(|| "others".to_owned());
    let named: Vec<String> = people.into_iter().take(MOST_NAMED).map(str::to_owned).chain(others).collect();
    Ok((!rows.is_empty()).then(|| {
        format!(
            "This file may repeat hours that were logged in Vantage: it has {} on days that {} logged here too.",
            format::count(rows.len(), "row", "rows"),
            format::listed(&named)
        )
    }))
}
