use chrono::{DateTime, NaiveDate, Utc};
use sqlx::{Postgres, QueryBuilder};

use super::{ENTRY_COLUMNS, See};
use crate::{
    access::{Acting, Allowed, EffectiveUser, Permission, Scope},
    db::{self, Paged},
    error::Result,
    input::Fields,
    timesheets::{
        entries::{
            filter::{Cursor, Dates, Filter, Status},
            model::Entry,
        },
        reach::{managed_imports, visible_entries},
    },
    ui::Choice,
};

const PAGE_SIZE: i32 = 50;

/// `{select} from entries_here e where …`, for the visible entries that pass the filter. Only the conditions
/// in use are written, so each shape of filter gets a plan of its own.
pub fn select_from(select: &str, user: &EffectiveUser, filter: &Filter) -> QueryBuilder<Postgres> {
    let mut query =
        QueryBuilder::new(format!("{select} from entries_here e where {}", visible_entries(user)));
    for (condition, date) in [(" and e.date >= ", filter.dates.from), (" and e.date <= ", filter.dates.to)] {
        if let Some(date) = date {
            query.push(condition).push_bind(date);
        }
    }
    for (condition, id) in [
        (" and e.member_id = ", filter.member_id),
        (" and e.team_id = ", filter.team_id),
        (" and e.import_id = ", filter.import_id),
        (" and e.transfer_id = ", filter.transfer_id),
    ] {
        if let Some(id) = id {
            query.push(condition).push_bind(id);
        }
    }
    for (condition, name) in [(" and e.client = ", &filter.client), (" and e.project = ", &filter.project)] {
        if let Some(name) = name {
            query.push(condition).push_bind(name);
        }
    }
    for word in filter.text.iter().flat_map(|text| text.split_whitespace()) {
        query
            .push(" and concat_ws(' ', e.description, e.client, e.project, e.task, e.tags) ilike ")
            .push_bind(db::containing(word));
    }
    query.push(match filter.status {
        Some(Status::Waiting) => " and e.transfer_id is null",
        Some(Status::Transferred) => " and e.transfer_id is not null",
        Some(Status::Commented) => {
            " and e.id = any (array(select entry_id from entry_comments where org_id = current_org_id() and not is_resolved))"
        }
        None => "",
    });
    query
}

pub async fn page(tx: &mut Acting, filter: &Filter, after: Option<Cursor>) -> Result<Paged<Entry>> {
    let mut query = select_from(&format!("select {ENTRY_COLUMNS}"), &tx.user, filter);
    if let Some(Cursor { date, start, id }) = after {
        query
            .push(" and e.date <= ")
            .push_bind(date)
            .push(" and (e.date, coalesce(e.start_time, '00:00'), e.id) < (");
        query.push_bind(date).push(", ").push_bind(start).push(", ").push_bind(id).push(")");
    }
    query.push(format_args!(
        " order by e.date desc, coalesce(e.start_time, '00:00') desc, e.id desc limit {}",
        PAGE_SIZE + 1
    ));
    Ok(Paged::new(query.build_query_as().fetch_all(tx.conn()).await?, PAGE_SIZE, Cursor::write))
}

#[derive(Clone, Copy, Default, sqlx::FromRow)]
pub struct Totals {
    pub entries: i64,
    pub seconds: i64,
    pub billable_seconds: i64,
    pub waiting_seconds: i64,
}

pub async fn totals(tx: &mut Acting, filter: &Filter) -> Result<Totals> {
    let select = "select count(*) as entries, coalesce(sum(e.seconds), 0) as seconds,
                         coalesce(sum(e.seconds) filter (where e.billable), 0) as billable_seconds,
                         coalesce(sum(e.seconds) filter (where e.transfer_id is null), 0) as waiting_seconds";
    Ok(select_from(select, &tx.user, filter).build_query_as().fetch_one(tx.conn()).await?)
}

/// The choices of the filter's pickers: what occurs in the period, and nothing out of reach.
#[derive(Default)]
pub struct Facets {
    pub people: Vec<Choice>,
    pub teams: Vec<Choice>,
    pub clients: Vec<Choice>,
    pub projects: Vec<Choice>,
    pub batches: Vec<Choice>,
}

pub async fn facets(tx: &mut Acting, filter: &Filter) -> Result<Facets> {
    let select = format!(
        "select * from (
             select case when member_id is not null then 'person' when team_id is not null then 'team'
                         when client is not null then 'client' when project is not null then 'project'
                         else 'batch' end,
                    coalesce(member_id::text, team_id::text, client, project, import_id::text) as value,
                    case when member_id is not null then member_name(member_id)
                         when team_id is not null then team_name(team_id)
                         else coalesce(client, project,
                                       (select i.file_name from imports i where i.id = import_id and {})) end as label",
        managed_imports(&tx.user)
    );
    let mut query = select_from(&select, &tx.user, &filter.period());
    query.push(" group by grouping sets (member_id, team_id, client, project, import_id)) f where label is not null order by label, value");
    let mut facets = Facets::default();
    for (kind, value, label) in
        query.build_query_as::<(String, String, String)>().fetch_all(tx.conn()).await?
    {
        let choices = match kind.as_str() {
            "person" => &mut facets.people,
            "team" => &mut facets.teams,
            "client" => &mut facets.clients,
            "project" => &mut facets.projects,
            _ => &mut facets.batches,
        };
        choices.push(Choice { value, label });
    }
    Ok(facets)
}

/// One index lookup for each way of reaching an entry, so that it takes no longer as history grows.
pub async fn latest_date(tx: &mut Acting) -> Result<Option<NaiveDate>> {
    const MINE: &str = "select (select max(date) from entries_here where member_id = mine) from unnest(my_member_ids()) mine";
    const MY_TEAMS: &str = "
        union all select (select max(date) from entries_here where team_id = mine) from unnest(my_team_ids()) mine
        union all select max(date) from entries_here where import_id is not null and created_by = current_user_id()";
    let [first, more] = match tx.user.require_permission(Permission::EntriesView)? {
        Scope::All => ["select max(date) from entries_here", ""],
        Scope::Team => [MINE, MY_TEAMS],
        Scope::Own => [MINE, ""],
    };
    Ok(sqlx::query_scalar(db::sql(["select max(date) from (", first, more, ") latest (date)"]))
        .fetch_one(tx.conn())
        .await?)
}

/// The address, with the dates of the latest month that has entries if it names none.
pub async fn with_default_dates(tx: &mut Acting, query: Fields) -> Result<Fields> {
    if !Filter::wants_latest_month(&query) {
        return Ok(query);
    }
    let month = Dates::month_of(latest_date(tx).await?.unwrap_or(tx.user.today()));
    let after = query.get("after").map(str::to_owned);
    Ok(after.into_iter().fold(month.into_query(query), |query, after| query.with("after", after)))
}

/// Who brought an entry in, and who last changed it.
#[derive(sqlx::FromRow)]
pub struct Origin {
    pub is_imported: bool,
    pub created_by: Option<String>,
    pub updated_by: Option<String>,
    pub updated_at: Option<DateTime<Utc>>,
}

pub async fn origin(tx: &mut Acting, entry: &Allowed<See>) -> Result<Origin> {
    let query = "select import_id is not null as is_imported, display_name(created_by) as created_by,
                        display_name(updated_by) as updated_by, updated_at
                 from entries_here where id = $1";
    Ok(sqlx::query_as(query).bind(entry.id).fetch_one(tx.conn()).await?)
}
