//! What is staged for an upload until it is imported: its file in parts, the rows read from it, and its
//! problems.

use std::fs::File;

use futures_util::Stream;
use sqlx::types::Json;

use super::MyUpload;
use crate::{
    access::Acting,
    db::{Paged, column},
    error::Result,
    files::Parts,
    timesheets::{
        entries::model::Work,
        imports::{
            reader::Row,
            uploads::{
                model::{StagedProblem, StagedRow},
                roster::PersonKey,
            },
        },
    },
};

const PARTS: Parts = Parts {
    insert: "insert into upload_parts (upload_id, number, bytes) values ($1, $2, $3)",
    select: "select bytes from upload_parts
             where org_id = current_org_id() and upload_id = $1
             order by number",
};
const PROBLEMS_A_PAGE: i32 = 20;

pub async fn save_file(tx: &mut Acting, upload: &MyUpload, file: &File) -> Result<()> {
    PARTS.save(tx, upload.id, file).await
}

pub async fn load_file(tx: &mut Acting, upload: &MyUpload) -> Result<File> {
    PARTS.load(tx, upload.id).await
}

pub async fn clear_rows(tx: &mut Acting, upload: &MyUpload) -> Result<()> {
    sqlx::query!("delete from upload_rows where org_id = current_org_id() and upload_id = $1", upload.id)
        .execute(tx.conn())
        .await?;
    sqlx::query!("delete from upload_problems where org_id = current_org_id() and upload_id = $1", upload.id)
        .execute(tx.conn())
        .await?;
    Ok(())
}

pub struct NumberedRow {
    pub number: i32,
    pub person: i32,
    pub row: Row,
}

/// `COPY` is refused under row security, so the rows go in as arrays.
pub async fn add_rows(tx: &mut Acting, upload: &MyUpload, rows: &[NumberedRow]) -> Result<()> {
    let insert = sqlx::query!(
        "insert into upload_rows (upload_id, number, line, person, date, start_time, end_time, seconds,
                                  billable, client, project, task, description, tags,
                                  content_key, source_key)
         select $1::uuid, number, line, person, date, start_time, end_time, seconds,
                billable, client, project, task, description, tags,
                key, short_hash(who || key::text)
         from (select *, content_key(date, start_time, seconds, billable,
                                     client, project, task, description, tags) as key
               from unnest($2::integer[], $3::integer[], $4::integer[], $5::text[],
                           $6::date[], $7::time[], $8::time[], $9::integer[], $10::boolean[],
                           $11::text[], $12::text[], $13::text[], $14::text[], $15::text[])
                   r (number, line, person, who,
                      date, start_time, end_time, seconds, billable,
                      client, project, task, description, tags)
               offset 0) keyed",
        upload.id,
        &column(rows, |r| r.number),
        &column(rows, |r| r.row.line as i32),
        &column(rows, |r| r.person),
        &column(rows, |r| PersonKey::of(&r.row).into_text()),
        &column(rows, |r| r.row.date),
        column(rows, |r| r.row.start) as _,
        column(rows, |r| r.row.end) as _,
        &column(rows, |r| r.row.seconds),
        column(rows, |r| r.row.billable) as _,
        column(rows, |r| r.row.client.as_deref()) as _,
        column(rows, |r| r.row.project.as_deref()) as _,
        column(rows, |r| r.row.task.as_deref()) as _,
        column(rows, |r| r.row.description.as_deref()) as _,
        column(rows, |r| r.row.tags.as_deref()) as _,
    );
    insert.execute(tx.conn()).await?;
    Ok(())
}

pub async fn add_problems(tx: &mut Acting, upload: &MyUpload, problems: &[StagedProblem]) -> Result<()> {
    let insert = sqlx::query!(
        "insert into upload_problems (upload_id, number, line, messages, cells)
         select $1::uuid, * from unnest($2::integer[], $3::integer[], $4::text[], $5::jsonb[])",
        upload.id,
        &column(problems, |problem| problem.number),
        &column(problems, |problem| problem.line),
        column(problems, |problem| problem.messages.as_str()) as _,
        column(problems, |problem| problem.cells.clone()) as _,
    );
    insert.execute(tx.conn()).await?;
    Ok(())
}

pub async fn rows(tx: &mut Acting, upload: &MyUpload, numbers: &[i32]) -> Result<Vec<StagedRow>> {
    let query = sqlx::query!(
        "select number, line, person, date, start_time, end_time, seconds,
                client, project, task, description, tags, billable
         from upload_rows
         where org_id = current_org_id() and upload_id = $1 and number = any ($2)
         order by number",
        upload.id,
        numbers,
    )
    .map(|row| StagedRow {
        number: row.number,
        line: row.line,
        person: row.person,
        work: Work {
            date: row.date,
            start_time: row.start_time,
            end_time: row.end_time,
            seconds: row.seconds,
            client: row.client,
            project: row.project,
            task: row.task,
            description: row.description,
            tags: row.tags,
            billable: row.billable,
        },
    });
    Ok(query.fetch_all(tx.conn()).await?)
}

/// The people that these rows are about, and each one's seconds.
pub async fn seconds_by_person(
    tx: &mut Acting,
    upload: &MyUpload,
    numbers: &[i32],
) -> Result<Vec<(i32, i64)>> {
    // `is true` makes the list a hash table, whatever the planner expects of a fresh upload. The inner
    // `select` hides its length: a list known to be long is not hashed, but walked for each row.
    let query = sqlx::query!(
        r#"select person, sum(seconds) as "seconds!"
           from upload_rows
           where org_id = current_org_id() and upload_id = $1
             and (number in (select unnest((select $2::integer[])))) is true
           group by person"#,
        upload.id,
        numbers,
    );
    Ok(query.map(|row| (row.person, row.seconds)).fetch_all(tx.conn()).await?)
}

/// Bad rows come before warnings, because the staging numbers them lower. Their cells are left empty, since a
/// row can have many thousands.
pub async fn problems(tx: &mut Acting, upload: &MyUpload, after: i32) -> Result<Paged<StagedProblem>> {
    let query = sqlx::query_as!(
        StagedProblem,
        r#"select number, line, messages,
                  case when cells is not null then '[]'::jsonb end as "cells: Json<Vec<String>>"
           from upload_problems
           where org_id = current_org_id() and upload_id = $1 and number > $2
           order by number
           limit $3::integer"#,
        upload.id,
        after,
        PROBLEMS_A_PAGE + 1,
    );
    let rows = query.fetch_all(tx.conn()).await?;
    Ok(Paged::new(rows, PROBLEMS_A_PAGE, |problem: &StagedProblem| problem.number.to_string()))
}

pub fn bad_rows<'a>(
    tx: &'a mut Acting,
    upload: &MyUpload,
) -> impl Stream<Item = sqlx::Result<StagedProblem>> + use<'a> {
    let query = sqlx::query_as!(
        StagedProblem,
        r#"select number, line, messages, cells as "cells: Json<Vec<String>>"
           from upload_problems
           where org_id = current_org_id() and upload_id = $1 and cells is not null
           order by number"#,
        upload.id,
    );
    query.fetch(tx.conn())
}
