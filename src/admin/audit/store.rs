use std::collections::HashSet;

use chrono::{DateTime, Utc};
use uuid::Uuid;

use super::{
    filter::{ABOUT, Filter, IN_VIEW, PERSON},
    grouping::{Action, is_same_action},
    model::{DescribedRecord, FormerName, Names, Record},
    wording,
};
use crate::{
    access::{Acting, Permission, Scope, areas::Area},
    db::Paged,
    error::{AppError, Result},
    http::Visit,
    input::{Field, Fields, parse},
    list::{MAX_IN_MENU, Picker},
    ui::Choice,
};

const ACTIONS_A_PAGE: usize = 50;
const RECORDS_A_PAGE: i32 = 250;

pub fn people_picker(field: Field) -> Picker {
    Picker::new(field, "select id, name from audit_people(null, null)").named("audit.view")
}

/// The filter in the address. Its people are given by id, name or e-mail address.
pub async fn filter(tx: &mut Acting, visit: &Visit) -> Result<Filter> {
    let zone = tx.user.time_zone();
    let (person, about, filter) = visit.query.read(|f| {
        (
            f.optional(PERSON, parse::text),
            f.optional(ABOUT, parse::text),
            Filter::read(f, visit.site.areas, zone),
        )
    })?;
    let person = find_person(tx, PERSON, person).await?;
    let about = find_person(tx, ABOUT, about).await?;
    Ok(Filter { person, about, only_views: visit.query.flag(IN_VIEW.name), ..filter })
}

pub async fn founded_at(tx: &mut Acting) -> Result<DateTime<Utc>> {
    let query = sqlx::query_scalar!("select created_at from organizations where id = current_org_id()");
    Ok(query.fetch_one(tx.conn()).await?)
}

async fn find_person(tx: &mut Acting, field: Field, typed: Option<String>) -> Result<Option<Uuid>> {
    let Some(typed) = typed else { return Ok(None) };
    if let Ok(id) = typed.parse() {
        return Ok(Some(id));
    }
    let query = sqlx::query_scalar!(r#"select id as "id!" from audit_people($1, 2)"#, typed);
    let found = query.fetch_all(tx.conn()).await?;
    match found[..] {
        [id] => Ok(Some(id)),
        // A namesake is suggested with a tag after their name.
        [] => {
            let fields = Fields::default().with(field.name, &typed);
            let picked = people_picker(field).by_whole_name().resolve(tx, &fields, None).await?;
            (fields.read(|f| picked.optional(f)))
                .map_err(|_| AppError::invalid(field.name, format!("Nobody here is called “{typed}”.")))
        }
        _ => Err(AppError::invalid(
            field.name,
            "Several people have this name. Clear this filter, and click theirs in a record.",
        )),
    }
}

/// `None` if there are too many for a list.
pub async fn people(tx: &mut Acting) -> Result<Option<Vec<Choice>>> {
    let query = sqlx::query_as!(
        Choice,
        r#"select p.id::text as "value!",
                  p.name || case when count(*) over (partition by lower(p.name)) > 1
                                 then concat(' #', right(p.id::text, 4), ' (' || u.email || ')')
                                 else '' end as "label!"
           from audit_people(null, $1) p left join users u on u.id = p.id
           order by p.name, p.id"#,
        MAX_IN_MENU as i32 + 1,
    );
    let people = query.fetch_all(tx.conn()).await?;
    Ok((people.len() <= MAX_IN_MENU).then_some(people))
}

/// Newest first. A page ends between two actions, unless that would leave it more than half empty.
pub async fn actions(
    tx: &mut Acting,
    areas: &[Area],
    filter: &Filter,
    after: Option<i64>,
) -> Result<Paged<Action>> {
    let mut records = records(tx, filter, after, RECORDS_A_PAGE + 1).await?;
    let is_full = records.len() > RECORDS_A_PAGE as usize;
    records.truncate(RECORDS_A_PAGE as usize);
    let mut lengths: Vec<usize> = records.chunk_by(is_same_action).map(<[Record]>::len).collect();
    let has_more = is_full || lengths.len() > ACTIONS_A_PAGE;
    // The last action of a full page may go on beyond it.
    lengths.pop_if(|last| is_full && *last < records.len() / 2);
    lengths.truncate(ACTIONS_A_PAGE);
    records.truncate(lengths.iter().sum());
    let next = records.last().filter(|_| has_more).map(|last| last.id.to_string());
    let mut described = describe_all(tx, areas, &records).await?.into_iter();
    let items =
        lengths.into_iter().map(|length| Action::of(described.by_ref().take(length).collect())).collect();
    Ok(Paged { items, next })
}

pub async fn described_records(
    tx: &mut Acting,
    areas: &[Area],
    filter: &Filter,
    after: Option<i64>,
    most: i32,
) -> sqlx::Result<Vec<DescribedRecord>> {
    let records = records(tx, filter, after, most).await?;
    describe_all(tx, areas, &records).await
}

/// Newest first. Both walls withhold the values that the reader may not see: `audit_records` goes by the
/// database's grants, and this query by those that the request began with.
pub async fn records(
    tx: &mut Acting,
    filter: &Filter,
    after: Option<i64>,
    most: i32,
) -> sqlx::Result<Vec<Record>> {
    let held = Permission::ALL.iter().filter(|permission| tx.user.reaches(**permission, Scope::All));
    let held: Vec<&str> = held.map(|permission| permission.key()).collect();
    sqlx::query_as!(
        Record,
        r#"select id as "id!", at as "at!", real_user_id, user_id, view_id,
                  action as "action!", subject as "subject!", row_id, needs, token,
                  cleared as "is_readable!",
                  case when cleared then before end as before,
                  case when cleared then after end as after
           from (
               select *,
                      is_readable and (
                          needs is null or needs in (select key from permissions where chain <@ $9)
                      ) as cleared
               from audit_records($1, $2, $3, $4, $5, $6, $7, $8, $10)
           ) records
           order by at desc, id desc"#,
        filter.person,
        filter.topics.as_deref() as _,
        filter.row,
        filter.since,
        filter.until,
        filter.only_views,
        after,
        most,
        held as _,
        filter.about,
    )
    .fetch_all(tx.conn())
    .await
}

pub async fn describe_all(
    tx: &mut Acting,
    areas: &[Area],
    records: &[Record],
) -> sqlx::Result<Vec<DescribedRecord>> {
    let ids: HashSet<Uuid> = records.iter().flat_map(Record::mentioned_ids).collect();
    let ids = Vec::from_iter(ids);
    let query = sqlx::query!(
        r#"select id as "id!", name as "name!", name_tag(id) as "tag!"
           from audit_names($1) where name is not null"#,
        &ids,
    );
    let rows = query.fetch_all(tx.conn()).await?;
    let tags: Names = rows.iter().map(|row| (row.id, row.tag.clone())).collect();
    let names: Names = rows.into_iter().map(|row| (row.id, row.name)).collect();
    let zone = tx.user.time_zone();
    let query = sqlx::query_as!(
        FormerName,
        r#"select id as "id!", name as "name!", until_id as "until_id!"
           from audit_former_names($1) order by until_id"#,
        &ids,
    );
    let former = query.fetch_all(tx.conn()).await?;
    let describe =
        |record: &Record| wording::describe(record, &record.names_then(&names, &tags, &former), areas, zone);
    Ok(records.iter().map(describe).collect())
}
