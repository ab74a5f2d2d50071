use uuid::Uuid;

use super::{
    model::{CATEGORY, KIND, Kind, Manage, SEVERITY, Severity, TEXT, Term},
    table::Import,
};
use crate::{
    access::{Acting, Allowed, EffectiveUser},
    db::{column, expect_rows},
    error::{OnConstraint, Result},
    input::{Options, Reader, parse},
    list::{ListQuery, Listing, Sort, VIEW},
};

pub const SORTS: &[Sort] = &[
    Sort::by("term", "Term", "lower(text)", "text"),
    Sort::by("category", "Category", "lower(category)", "text"),
    Sort::by("severity", "Severity", "severity", "severity").descending(),
    Sort::NEWEST,
];

/// Each view's key, label and condition.
pub const VIEWS: &[(&str, &str, &str)] =
    &[("all", "All", "true"), ("on", "Switched on", "is_active"), ("off", "Switched off", "not is_active")];

const UNIQUE_TERM: &str = "glossary_terms_once";
const TAKEN: &str = "This term is in the glossary already.";

pub fn list(_: &EffectiveUser, f: &mut Reader) -> ListQuery {
    let views: Vec<(&str, &'static str)> =
        VIEWS.iter().map(|(key, _, condition)| (*key, *condition)).collect();
    let columns = "id, kind, text, category, severity, note, exceptions, is_active, version";
    ListQuery::new(columns, "glossary_terms", "org_id = (select current_org_id())", &Listing::read(f, SORTS))
        .and(f.optional(VIEW, parse::one_of(&views)).unwrap_or("true"))
        .and_some("kind = ?", f.optional(KIND, Kind::parse))
        .and_some("severity = ?", f.optional(SEVERITY, Severity::parse))
        .and_some("category = ?", f.optional(CATEGORY, parse::text))
        .searching("text, category, note, array_to_string(exceptions, ' ')")
}

/// The 200 most used categories, in alphabetical order.
pub async fn categories(tx: &mut Acting) -> Result<Vec<String>> {
    let query = sqlx::query_scalar!(
        r#"select category as "category!"
           from (select category from glossary_terms
                 where org_id = current_org_id()
                 group by 1 order by count(*) desc, 1 limit 200) used
           order by lower(category)"#,
    );
    Ok(query.fetch_all(tx.conn()).await?)
}

pub async fn guard_term(tx: &mut Acting, id: Uuid) -> Result<Allowed<Manage>> {
    let query = "select id, kind, text, category, severity, note, exceptions, is_active, version,
                        created_at, display_name(created_by) as created_by,
                        updated_at, display_name(updated_by) as updated_by
                 from glossary_terms where (org_id, id) = (current_org_id(), $1)";
    let term = sqlx::query_as(query).bind(id).fetch_one(tx.conn()).await?;
    Allowed::check(&tx.user, term)
}

pub async fn create(tx: &mut Acting, term: &Term) -> Result<()> {
    let insert = sqlx::query!(
        "insert into glossary_terms (kind, text, category, severity, note, exceptions)
         values ($1, $2, $3, $4, $5, $6)",
        term.kind as _,
        term.text,
        term.category,
        term.severity as _,
        term.note,
        &term.exceptions,
    );
    expect_rows(insert.execute(tx.conn()).await.on_constraint(UNIQUE_TERM, TEXT.name, TAKEN)?, 1)
}

pub async fn update(tx: &mut Acting, old: &Allowed<Manage>, term: &Term) -> Result<()> {
    let update = sqlx::query!(
        "update glossary_terms
         set (kind, text, category, severity, note, exceptions) = ($1, $2, $3, $4, $5, $6)
         where (org_id, id, version) = (current_org_id(), $7, $8)",
        term.kind as _,
        term.text,
        term.category,
        term.severity as _,
        term.note,
        &term.exceptions,
        old.saved.id,
        old.saved.version,
    );
    expect_rows(update.execute(tx.conn()).await.on_constraint(UNIQUE_TERM, TEXT.name, TAKEN)?, 1)
}

pub async fn set_active(tx: &mut Acting, term: &Allowed<Manage>, is_active: bool) -> Result<()> {
    let update = sqlx::query!(
        "update glossary_terms set is_active = $3 where (org_id, id, version) = (current_org_id(), $1, $2)",
        term.saved.id,
        term.saved.version,
        is_active,
    );
    expect_rows(update.execute(tx.conn()).await?, 1)
}

pub async fn delete(tx: &mut Acting, term: &Allowed<Manage>) -> Result<()> {
    let delete = sqlx::query!(
        "delete from glossary_terms where (org_id, id, version) = (current_org_id(), $1, $2)",
        term.saved.id,
        term.saved.version,
    );
    expect_rows(delete.execute(tx.conn()).await?, 1)
}

/// Each line that repeats a term, with the line that has it first. It asks the database, because `term_key`
/// decides which terms are the same.
pub async fn repeats(tx: &mut Acting, import: &Import) -> Result<Vec<(i64, i64)>> {
    let rows = &import.rows;
    let query = sqlx::query!(
        r#"select line as "line!", first as "first!"
           from (select line, min(line) over (partition by term_key(kind, text)) as first
                 from unnest($1::bigint[], $2::term_kind[], $3::text[]) file (line, kind, text)) lines
           where line <> first
           order by line"#,
        column(rows, |row| row.line as i64) as _,
        column(rows, |row| row.term.kind) as _,
        column(rows, |row| &row.term.text) as _,
    );
    Ok(query.map(|repeat| (repeat.line, repeat.first)).fetch_all(tx.conn()).await?)
}

/// How many terms were added, and how many changed. A column that the file lacks stays as it is.
pub async fn import(tx: &mut Acting, import: &Import) -> Result<(i64, i64)> {
    let rows = &import.rows;
    let query = sqlx::query!(
        r#"with written as (
               insert into glossary_terms as t (kind, text, category, severity, note, exceptions, is_active)
               select kind, text, category, severity, note, string_to_array(exceptions, e'\n'), is_active
               from unnest($1::term_kind[], $2::text[], $3::text[], $4::severity[],
                           $5::text[], $6::text[], $7::boolean[])
                   file (kind, text, category, severity, note, exceptions, is_active)
               on conflict (org_id, term_key(kind, text)) do update
               set (kind, text, category, severity)
                       = (excluded.kind, excluded.text, excluded.category, excluded.severity),
                   note = case when $8 then excluded.note else t.note end,
                   exceptions = case when $9 then excluded.exceptions else t.exceptions end,
                   is_active = case when $10 then excluded.is_active else t.is_active end
               where (t.kind, t.text, t.category, t.severity)
                         <> (excluded.kind, excluded.text, excluded.category, excluded.severity)
                  or ($8 and t.note is distinct from excluded.note)
                  or ($9 and t.exceptions <> excluded.exceptions)
                  or ($10 and t.is_active <> excluded.is_active)
               returning version)
           select count(*) filter (where version = 1) as "added!",
                  count(*) filter (where version > 1) as "updated!"
           from written"#,
        column(rows, |row| row.term.kind) as _,
        column(rows, |row| &row.term.text) as _,
        column(rows, |row| &row.term.category) as _,
        column(rows, |row| row.term.severity) as _,
        column(rows, |row| &row.term.note) as _,
        column(rows, |row| row.term.exceptions.join("\n")) as _,
        column(rows, |row| row.is_active) as _,
        import.has_notes,
        import.has_exceptions,
        import.has_active,
    );
    let counts = query.fetch_one(tx.conn()).await?;
    Ok((counts.added, counts.updated))
}
