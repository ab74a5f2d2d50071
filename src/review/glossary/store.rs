use uuid::Uuid;

use super::{
    model::{CATEGORY, KIND, Kind, Manage, SEVERITY, Severity, TEXT, Term},
    table::Import,
};
use crate::{
    access::{Acting, Allowed, EffectiveUser},
    db::{Query, column, expect_rows},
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

const ONCE: &str = "glossary_terms_once";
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

/// The most used, in alphabetical order.
pub async fn categories(tx: &mut Acting) -> Result<Vec<String>> {
    let query = "select category from (select category from glossary_terms where org_id = current_org_id()
                 group by 1 order by count(*) desc, 1 limit 200) used order by lower(category)";
    Ok(sqlx::query_scalar(query).fetch_all(tx.conn()).await?)
}

pub async fn guard_term(tx: &mut Acting, id: Uuid) -> Result<Allowed<Manage>> {
    let query = "select id, kind, text, category, severity, note, exceptions, is_active, version, created_at, updated_at,
                        display_name(created_by) as created_by, display_name(updated_by) as updated_by
                 from glossary_terms where (org_id, id) = (current_org_id(), $1)";
    let term = sqlx::query_as(query).bind(id).fetch_one(tx.conn()).await?;
    Allowed::check(&tx.user, term)
}

pub async fn create(tx: &mut Acting, term: &Term) -> Result<()> {
    let insert = sqlx::query(
        "insert into glossary_terms (kind, text, category, severity, note, exceptions) values ($1, $2, $3, $4, $5, $6)",
    );
    expect_rows(bind(insert, term).execute(tx.conn()).await.on_constraint(ONCE, TEXT.name, TAKEN)?, 1)
}

pub async fn update(tx: &mut Acting, old: &Allowed<Manage>, term: &Term) -> Result<()> {
    let update = sqlx::query(
        "update glossary_terms set (kind, text, category, severity, note, exceptions) = ($1, $2, $3, $4, $5, $6)
         where (org_id, id, version) = (current_org_id(), $7, $8)",
    );
    let update = bind(update, term).bind(old.saved.id).bind(old.saved.version);
    expect_rows(update.execute(tx.conn()).await.on_constraint(ONCE, TEXT.name, TAKEN)?, 1)
}

fn bind<'a>(query: Query<'a>, term: &Term) -> Query<'a> {
    let Term { kind, text, category, severity, note, exceptions } = term;
    query.bind(kind).bind(text).bind(category).bind(severity).bind(note).bind(exceptions)
}

pub async fn set_active(tx: &mut Acting, term: &Allowed<Manage>, is_active: bool) -> Result<()> {
    let update = sqlx::query(
        "update glossary_terms set is_active = $3 where (org_id, id, version) = (current_org_id(), $1, $2)",
    );
    expect_rows(
        update.bind(term.saved.id).bind(term.saved.version).bind(is_active).execute(tx.conn()).await?,
        1,
    )
}

pub async fn delete(tx: &mut Acting, term: &Allowed<Manage>) -> Result<()> {
    let delete =
        sqlx::query("delete from glossary_terms where (org_id, id, version) = (current_org_id(), $1, $2)");
    expect_rows(delete.bind(term.saved.id).bind(term.saved.version).execute(tx.conn()).await?, 1)
}

/// Each line that repeats a term, with the line that has it first. The database says what is the same.
pub async fn repeats(tx: &mut Acting, import: &Import) -> Result<Vec<(i64, i64)>> {
    let query = sqlx::query_as(
        "select * from (select line, min(line) over (partition by term_key(kind, text)) as first
                        from unnest($1, $2, $3) file (line, kind, text)) lines
         where line <> first order by line",
    );
    let rows = &import.rows;
    let query = query.bind(column(rows, |row| row.line as i64)).bind(column(rows, |row| row.term.kind));
    Ok(query.bind(column(rows, |row| &row.term.text)).fetch_all(tx.conn()).await?)
}

/// How many terms were added, and how many changed. A column that the file lacks stays as it is.
pub async fn import(tx: &mut Acting, import: &Import) -> Result<(i64, i64)> {
    let query = sqlx::query_as(
        "with written as (
             insert into glossary_terms as t (kind, text, category, severity, note, exceptions, is_active)
             select kind, text, category, severity, note, string_to_array(exceptions, e'\\n'), is_active
             from unnest($1, $2, $3, $4, $5, $6, $7) file (kind, text, category, severity, note, exceptions, is_active)
             on conflict (org_id, term_key(kind, text)) do update
             set (kind, text, category, severity) = (excluded.kind, excluded.text, excluded.category, excluded.severity),
                 note = case when $8 then excluded.note else t.note end,
                 exceptions = case when $9 then excluded.exceptions else t.exceptions end,
                 is_active = case when $10 then excluded.is_active else t.is_active end
             where (t.kind, t.text, t.category, t.severity) <> (excluded.kind, excluded.text, excluded.category, excluded.severity)
                or ($8 and t.note is distinct from excluded.note) or ($9 and t.exceptions <> excluded.exceptions)
                or ($10 and t.is_active <> excluded.is_active)
             returning version)
         select count(*) filter (where version = 1), count(*) filter (where version > 1) from written",
    );
    let rows = &import.rows;
    Ok(query
        .bind(column(rows, |row| row.term.kind))
        .bind(column(rows, |row| &row.term.text))
        .bind(column(rows, |row| &row.term.category))
        .bind(column(rows, |row| row.term.severity))
        .bind(column(rows, |row| &row.term.note))
        .bind(column(rows, |row| row.term.exceptions.join("\n")))
        .bind(column(rows, |row| row.is_active))
        .bind(import.has_notes)
        .bind(import.has_exceptions)
        .bind(import.has_active)
        .fetch_one(tx.conn())
        .await?)
}
