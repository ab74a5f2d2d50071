//! An upload's working space: its file in parts, the rows read from it, and its problems.

use std::fs::File;

use futures_util::Stream;
use uuid::Uuid;

use super::MyUpload;
use crate::{
    access::Acting,
    db::{Paged, column, sql},
    error::Result,
    files::Parts,
    timesheets::imports::{
        reader::Row,
        uploads::{
            model::{Match, StagedProblem, StagedRow},
            roster::{FilePerson, PersonKey},
        },
    },
};

const PARTS: Parts = Parts {
    insert: "insert into upload_parts (upload_id, number, bytes) values ($1, $2, $3)",
    select: "select bytes from upload_parts where org_id = current_org_id() and upload_id = $1 order by number",
};
const PROBLEMS_A_PAGE: i32 = 20;
const OF_UPLOAD: &str = "where org_id = current_org_id() and upload_id = $1";

pub async fn save_file(tx: &mut Acting, upload: &MyUpload, file: &File) -> Result<()> {
    PARTS.save(tx, upload.id, file).await
}

pub async fn load_file(tx: &mut Acting, upload: &MyUpload) -> Result<File> {
    PARTS.load(tx, upload.id).await
}

pub async fn clear_rows(tx: &mut Acting, upload: &MyUpload) -> Result<()> {
    for table in ["upload_rows", "upload_problems"] {
        sqlx::query(sql(["delete from", table, OF_UPLOAD])).bind(upload.id).execute(tx.conn()).await?;
    }
    Ok(())
}

pub struct NumberedRow {
    pub number: i32,
    pub person: i32,
    pub row: Row,
}

/// `COPY` is refused under row security, so the rows go in as arrays.
pub async fn add_rows(tx: &mut Acting, upload: &MyUpload, rows: &[NumberedRow]) -> Result<()> {
    sqlx::query(
        "insert into upload_rows (upload_id, number, line, person, date, start_time, end_time, seconds, billable,
                                  client, project, task, description, tags, content_key, source_key)
         select $1, number, line, person, date, start_time, end_time, seconds, billable, client, project, task,
                description, tags, key, short_hash(who || key::text)
         from (select *, content_key(date, start_time, seconds, billable, client, project, task, description, tags) as key
               from unnest($2::integer[], $3::integer[], $4::integer[], $5::text[], $6::date[], $7::time[], $8::time[],
                           $9::integer[], $10::boolean[], $11::text[], $12::text[], $13::text[], $14::text[], $15::text[])
                   r (number, line, person, who, date, start_time, end_time, seconds, billable, client, project, task,
                      description, tags)
               offset 0) keyed",
    )
    .bind(upload.id)
    .bind(column(rows, |r| r.number))
    .bind(column(rows, |r| r.row.line as i32))
    .bind(column(rows, |r| r.person))
    .bind(column(rows, |r| PersonKey::of(&r.row).into_text()))
    .bind(column(rows, |r| r.row.date))
    .bind(column(rows, |r| r.row.start))
    .bind(column(rows, |r| r.row.end))
    .bind(column(rows, |r| r.row.seconds))
    .bind(column(rows, |r| r.row.billable))
    .bind(column(rows, |r| r.row.client.as_deref()))
    .bind(column(rows, |r| r.row.project.as_deref()))
    .bind(column(rows, |r| r.row.task.as_deref()))
    .bind(column(rows, |r| r.row.description.as_deref()))
    .bind(column(rows, |r| r.row.tags.as_deref()))
    .execute(tx.conn())
    .await?;
    Ok(())
}

pub async fn add_problems(tx: &mut Acting, upload: &MyUpload, problems: &[StagedProblem]) -> Result<()> {
    sqlx::query(
        "insert into upload_problems (upload_id, number, line, messages, cells)
         select $1, * from unnest($2::integer[], $3::integer[], $4::text[], $5::jsonb[])",
    )
    .bind(upload.id)
    .bind(column(problems, |problem| problem.number))
    .bind(column(problems, |problem| problem.line))
    .bind(column(problems, |problem| problem.messages.as_str()))
    .bind(column(problems, |problem| problem.cells.clone()))
    .execute(tx.conn())
    .await?;
    Ok(())
}

pub async fn rows(tx: &mut Acting, upload: &MyUpload, numbers: &[i32]) -> Result<Vec<StagedRow>> {
    let query = sql(["select * from upload_rows", OF_UPLOAD, "and number = any ($2) order by number"]);
    Ok(sqlx::query_as(query).bind(upload.id).bind(numbers).fetch_all(tx.conn()).await?)
}

/// The people that these rows are about, and each one's seconds.
pub async fn seconds_by_person(
    tx: &mut Acting,
    upload: &MyUpload,
    numbers: &[i32],
) -> Result<Vec<(i32, i64)>> {
    let query = sql([
        "select person, sum(seconds) from upload_rows",
        OF_UPLOAD,
        // `is true` makes the list a hash table, whatever the planner expects of a fresh upload. The inner
        // `select` hides its length: a list known to be long is not hashed, but walked for each row.
        "and (number in (select unnest((select $2::integer[])))) is true group by person",
    ]);
    Ok(sqlx::query_as(query).bind(upload.id).bind(numbers).fetch_all(tx.conn()).await?)
}

/// Bad rows come before warnings, because the staging numbers them lower.
pub async fn problems(tx: &mut Acting, upload: &MyUpload, after: i32) -> Result<Paged<StagedProblem>> {
    let query = sql(["select * from upload_problems", OF_UPLOAD, "and number > $2 order by number limit $3"]);
    let rows = sqlx::query_as(query)
        .bind(upload.id)
        .bind(after)
        .bind(PROBLEMS_A_PAGE + 1)
        .fetch_all(tx.conn())
        .await?;
    Ok(Paged::new(rows, PROBLEMS_A_PAGE, |problem: &StagedProblem| problem.number.to_string()))
}

pub fn bad_rows<'a>(
    tx: &'a mut Acting,
    upload: &MyUpload,
) -> impl Stream<Item = sqlx::Result<StagedProblem>> + use<'a> {
    let query = sql(["select * from upload_problems", OF_UPLOAD, "and cells is not null order by number"]);
    sqlx::query_as(query).bind(upload.id).fetch(tx.conn())
}

/// `members` has the roster line of each of `people`, where they have one.
pub async fn matches(
    tx: &mut Acting,
    upload: &MyUpload,
    people: &[FilePerson],
    members: &[Option<Uuid>],
) -> Result<Vec<Match>> {
    let query = sqlx::query_as("select * from match_upload($1, $2, $3, $4) order by number")
        .bind(upload.id)
        .bind(column(people, FilePerson::email))
        .bind(column(people, |person| person.name.as_str()))
        .bind(members);
    Ok(query.fetch_all(tx.conn()).await?)
}
