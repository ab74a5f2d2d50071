use uuid::Uuid;

use super::{
    changes::Change,
    existing::{Entry, Existing, differ_only_in_case},
    model::{CATEGORY, KIND, Kind, Manage, SEVERITY, SavedTerm, Severity, TEXT, Term},
    twins::{self, Key, Twins},
};
use crate::{
    access::{Acting, Allowed, EffectiveUser},
    db::{column, expect_rows},
    error::{AppError, OnConstraint, Result},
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
        .and_some("lower(category) = lower(?)", f.optional(CATEGORY, parse::text))
        .searching("text, category, note, array_to_string(exceptions, ' ')")
}

/// The 200 most used categories, in alphabetical order.
pub async fn categories(tx: &mut Acting) -> Result<Vec<String>> {
    let query = sqlx::query_scalar!(
        r#"select category as "category!"
           from (select mode() within group (order by category) as category
                 from glossary_terms
                 where org_id = current_org_id()
                 group by lower(category) order by count(*) desc, 1 limit 200) used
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

async fn entries(tx: &mut Acting) -> Result<Vec<Entry>> {
    let query = sqlx::query_as!(
        Entry,
        r#"select id, kind as "kind: Kind", text, category
           from glossary_terms where org_id = current_org_id() order by id"#,
    );
    Ok(query.fetch_all(tx.conn()).await?)
}

/// Until the transaction ends, nobody else adds or respells a term. `limit_glossary` takes the same lock.
pub async fn lock(tx: &mut Acting) -> Result<()> {
    let lock =
        sqlx::query!("select pg_advisory_xact_lock(hashtextextended('glossary ' || current_org_id(), 0))");
    lock.execute(tx.conn()).await?;
    Ok(())
}

/// Locks the glossary, and reads every term but `except`.
pub async fn existing(tx: &mut Acting, except: Option<Uuid>) -> Result<Existing> {
    lock(tx).await?;
    let mut entries = entries(tx).await?;
    entries.retain(|entry| Some(entry.id) != except);
    Ok(Existing::new(entries))
}

fn refuse_twin(existing: &Existing, term: &Term) -> Result<()> {
    let Some(twin) = existing.find(term.kind, &term.text) else { return Ok(()) };
    let message = match differ_only_in_case(&twin.text, &term.text) {
        true => TAKEN.to_owned(),
        false => format!("This term is in the glossary already, as “{}”.", twin.text),
    };
    Err(AppError::invalid(TEXT.name, message))
}

pub async fn create(tx: &mut Acting, term: &Term) -> Result<()> {
    let mut existing = existing(tx, None).await?;
    refuse_twin(&existing, term)?;
    let category = existing.category(&term.category);
    let insert = sqlx::query!(
        "insert into glossary_terms (kind, text, category, severity, note, exceptions)
         values ($1, $2, $3, $4, $5, $6)",
        term.kind as _,
        term.text,
        category,
        term.severity as _,
        term.note,
        &term.exceptions,
    );
    expect_rows(insert.execute(tx.conn()).await.on_constraint(UNIQUE_TERM, TEXT.name, TAKEN)?, 1)
}

pub async fn update(tx: &mut Acting, old: &Allowed<Manage>, term: &Term) -> Result<()> {
    let mut existing = existing(tx, Some(old.saved.id)).await?;
    // One that has a twin already can still be edited.
    if Key::of(term.kind, &term.text) != Key::of(old.saved.term.kind, &old.saved.term.text) {
        refuse_twin(&existing, term)?;
    }
    let category = existing.category(&term.category);
    let update = sqlx::query!(
        "update glossary_terms
         set (kind, text, category, severity, note, exceptions) = ($1, $2, $3, $4, $5, $6)
         where (org_id, id, version) = (current_org_id(), $7, $8)",
        term.kind as _,
        term.text,
        category,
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

/// The ids of each term that is stored in several spellings.
pub async fn twin_ids(tx: &mut Acting) -> Result<Vec<Vec<Uuid>>> {
    let groups = twins::group(entries(tx).await?, |entry| Key::of(entry.kind, &entry.text));
    let several = groups.into_iter().filter(|group| group.len() > 1);
    Ok(several.map(|group| group.iter().map(|entry| entry.id).collect()).collect())
}

pub async fn twins(tx: &mut Acting, ids: &[Uuid]) -> Result<Vec<Twins>> {
    let query = "select id, kind, text, category, severity, note, exceptions, is_active, version
                 from glossary_terms where org_id = current_org_id() and id = any ($1)";
    let terms: Vec<SavedTerm> = sqlx::query_as(query).bind(ids).fetch_all(tx.conn()).await?;
    Ok(Twins::among(terms))
}

/// The twins that `term` is one of.
pub async fn twins_of(tx: &mut Acting, term: &Allowed<Manage>) -> Result<Option<Twins>> {
    let ids = twin_ids(tx).await?.into_iter().find(|ids| ids.contains(&term.saved.id));
    Ok(twins(tx, &ids.unwrap_or_default()).await?.pop())
}

pub async fn merge(tx: &mut Acting, _: &Allowed<Manage>, twins: &Twins) -> Result<()> {
    let merged = twins.merged();
    let update = sqlx::query!(
        "update glossary_terms set (category, severity, note, exceptions) = ($1, $2, $3, $4)
         where (org_id, id, version) = (current_org_id(), $5, $6)",
        merged.category,
        merged.severity as _,
        merged.note,
        &merged.exceptions,
        twins.kept.id,
        twins.kept.version,
    );
    expect_rows(update.execute(tx.conn()).await?, 1)?;
    for other in &twins.others {
        let delete = sqlx::query!(
            "delete from glossary_terms where (org_id, id, version) = (current_org_id(), $1, $2)",
            other.id,
            other.version,
        );
        expect_rows(delete.execute(tx.conn()).await?, 1)?;
    }
    Ok(())
}

/// How many terms were added, and how many changed. A column that a row's sheet lacks stays as it is.
pub async fn import(tx: &mut Acting, changes: &[Change]) -> Result<(i64, i64)> {
    let query = sqlx::query!(
        r#"with file as (
               select id, kind, text, category, severity, note, has_note, is_active,
                      string_to_array(exceptions, e'\n') as exceptions
               from unnest($1::uuid[], $2::term_kind[], $3::text[], $4::text[], $5::severity[],
                           $6::text[], $7::boolean[], $8::text[], $9::boolean[])
                   file (id, kind, text, category, severity, note, has_note, exceptions, is_active)
           ), added as (
               insert into glossary_terms (kind, text, category, severity, note, exceptions, is_active)
               select kind, text, category, severity, note,
                      coalesce(exceptions, '{}'), coalesce(is_active, true)
               from file where id is null
               returning 1
           ), updated as (
               update glossary_terms t
               set (kind, text, category, severity) = (f.kind, f.text, f.category, f.severity),
                   note = case when f.has_note then f.note else t.note end,
                   exceptions = coalesce(f.exceptions, t.exceptions),
                   is_active = coalesce(f.is_active, t.is_active)
               from file f
               where (t.org_id, t.id) = ((select current_org_id()), f.id)
                 and ((t.kind, t.text, t.category, t.severity) <> (f.kind, f.text, f.category, f.severity)
                      or (f.has_note and t.note is distinct from f.note)
                      or t.exceptions <> f.exceptions
                      or t.is_active <> f.is_active)
               returning 1)
           select (select count(*) from added) as "added!", (select count(*) from updated) as "updated!""#,
        column(changes, |change| change.id) as _,
        column(changes, |change| change.row.term.kind) as _,
        column(changes, |change| &change.row.term.text) as _,
        column(changes, |change| &change.row.term.category) as _,
        column(changes, |change| change.row.term.severity) as _,
        column(changes, |change| &change.row.term.note) as _,
        column(changes, |change| change.row.has_note) as _,
        column(changes, |Change { row, .. }| row.has_exceptions.then(|| row.term.exceptions.join("\n"))) as _,
        column(changes, |change| change.row.is_active) as _,
    );
    let counts = query.fetch_one(tx.conn()).await?;
    Ok((counts.added, counts.updated))
}
