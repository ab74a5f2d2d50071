use uuid::Uuid;

use super::model::{Add, Browse, Criteria, Document, Filed, Manage, Version};
use crate::{
    access::{Acting, Action, Allowed, See},
    db::{Paged, expect_rows, sql},
    error::{AppError, Result},
    files::{Attachment, Parts},
    http::Upload,
    list::{InnerFinder, ListQuery},
    ui::Choice,
    work::projects::{
        guard::guard_project,
        model::{Delete, Project},
    },
};

const COLUMNS: &str = "id, project_id, name, version, number, size,
    uploaded_by, coalesce(display_name(uploaded_by), '') as uploader, uploaded_at";

const PARTS: Parts = Parts {
    insert: "insert into document_parts (version_id, number, bytes) values ($1, $2, $3)",
    select: "select bytes from document_parts
             where org_id = current_org_id() and version_id = $1
             order by number",
};

pub async fn guard_document<A: Action<Row = Filed>>(tx: &mut Acting, id: Uuid) -> Result<Allowed<A>> {
    let query = sql(["select", COLUMNS, "from documents_here where id = $1"]);
    let document: Document = sqlx::query_as(query).bind(id).fetch_one(tx.conn()).await?;
    let project = guard_project::<See<Project>>(tx, document.project_id).await?.into_row();
    if !Browse::allows(&tx.user, &project) {
        return Err(AppError::NotFound);
    }
    Allowed::check(&tx.user, Filed { document, project })
}

pub fn list(project: &Allowed<Browse>, criteria: &Criteria) -> ListQuery {
    ListQuery::new(COLUMNS, "documents_here", "true", &criteria.listing)
        .and_some("project_id = ?", Some(project.id))
        .and_some("uploaded_by = ?", criteria.uploader)
        .searching("name")
}

pub async fn uploaders(tx: &mut Acting, project: &Allowed<Browse>) -> Result<Vec<Choice>> {
    let query = sqlx::query_as!(
        Choice,
        r#"select uploaded_by::text as "value!",
                  coalesce(display_name(uploaded_by) || name_tag(uploaded_by), '') as "label!"
           from documents_here
           where project_id = $1
           group by uploaded_by
           order by "label!""#,
        project.id,
    );
    Ok(query.fetch_all(tx.conn()).await?)
}

/// How many documents would be deleted with the project.
pub async fn count(tx: &mut Acting, project: &Allowed<Delete>) -> Result<i64> {
    let query = sqlx::query_scalar!(
        r#"select count(*) as "count!" from documents where org_id = current_org_id() and project_id = $1"#,
        project.id,
    );
    Ok(query.fetch_one(tx.conn()).await?)
}

/// The latest first.
pub async fn versions(
    tx: &mut Acting,
    filed: &Allowed<See<Filed>>,
    after: Option<Uuid>,
) -> Result<Paged<Version>> {
    const PAGE_SIZE: i32 = 50;
    let query = sqlx::query_as!(
        Version,
        r#"select id, number, file_name, size,
                  coalesce(display_name(uploaded_by), '') as "uploader!", uploaded_at
           from document_versions
           where org_id = current_org_id() and document_id = $1
             and number < all (select number from document_versions
                               where (org_id, document_id, id) = (current_org_id(), $1, $2))
           order by number desc
           limit $3"#,
        filed.document.id,
        after,
        i64::from(PAGE_SIZE + 1),
    );
    Ok(Paged::new(query.fetch_all(tx.conn()).await?, PAGE_SIZE, |version| version.id.to_string()))
}

pub async fn version(tx: &mut Acting, filed: &Allowed<See<Filed>>, number: i32) -> Result<Version> {
    let query = sqlx::query_as!(
        Version,
        r#"select id, number, file_name, size,
                  coalesce(display_name(uploaded_by), '') as "uploader!", uploaded_at
           from document_versions
           where (org_id, document_id, number) = (current_org_id(), $1, $2)"#,
        filed.document.id,
        number,
    );
    Ok(query.fetch_one(tx.conn()).await?)
}

pub async fn load(tx: Acting, version: &Version) -> Result<Attachment> {
    Attachment::load(tx, &PARTS, version.id, version.size.unsigned_abs()).await
}

/// The newest document with this name. The project stays locked, so that two uploads at once see each other.
pub async fn named(tx: &mut Acting, project: &Allowed<Add>, name: &str) -> Result<Option<Uuid>> {
    let lock = sqlx::query!(
        "select pg_advisory_xact_lock(hashtextextended('documents ' || $1::uuid, 0))",
        project.id
    );
    lock.execute(tx.conn()).await?;
    let query = sqlx::query_scalar!(
        "select id from documents
         where (org_id, project_id, lower(name)) = (current_org_id(), $1, lower($2))
         order by id desc limit 1",
        project.id,
        name,
    );
    Ok(query.fetch_optional(tx.conn()).await?)
}

pub async fn create(tx: &mut Acting, project: &Allowed<Add>, upload: &Upload) -> Result<Uuid> {
    let insert = sqlx::query_scalar!(
        "insert into documents (project_id, name) values ($1, $2) returning id",
        project.id,
        upload.name,
    );
    let id = insert.fetch_one(tx.conn()).await?;
    save(tx, id, upload).await?;
    Ok(id)
}

/// Returns its number.
pub async fn add_version(tx: &mut Acting, filed: &Allowed<Manage>, upload: &Upload) -> Result<i32> {
    save(tx, filed.document.id, upload).await
}

async fn save(tx: &mut Acting, document: Uuid, upload: &Upload) -> Result<i32> {
    let size = upload.file.metadata()?.len().cast_signed();
    let insert = sqlx::query!(
        "insert into document_versions (document_id, file_name, size)
         values ($1, $2, $3)
         returning id, number",
        document,
        upload.name,
        size,
    );
    let version = insert.fetch_one(tx.conn()).await?;
    PARTS.save(tx, version.id, &upload.file).await?;
    Ok(version.number)
}

pub async fn rename(tx: &mut Acting, filed: &Allowed<Manage>, name: &str) -> Result<()> {
    let update = sqlx::query!(
        "update documents set name = $3 where org_id = current_org_id() and id = $1 and version = $2",
        filed.document.id,
        filed.document.version,
        name,
    );
    expect_rows(update.execute(tx.conn()).await?, 1)
}

pub async fn delete(tx: &mut Acting, filed: &Allowed<Manage>) -> Result<()> {
    let delete = sqlx::query!(
        "delete from documents where org_id = current_org_id() and id = $1 and version = $2",
        filed.document.id,
        filed.document.version,
    );
    expect_rows(delete.execute(tx.conn()).await?, 1)
}

const IN_MY_PROJECTS: &str = "org_id = current_org_id()
    and ((select has_permission('projects.administer')) or project_id = any ((select my_project_ids('viewer'))::uuid[]))";

/// Of every project whose documents I may see.
pub fn everywhere(criteria: &Criteria) -> ListQuery {
    ListQuery::new(COLUMNS, "documents_here", IN_MY_PROJECTS, &criteria.listing)
        .and_some("uploaded_by = ?", criteria.uploader)
        .searching("name")
}

pub const FINDER: InnerFinder = InnerFinder {
    label: "Documents",
    section: "/projects",
    query: |_, listing| {
        let columns =
            "id, name as title, project_name(project_id) as note, '/projects/documents/' || id as href";
        ListQuery::new(columns, "documents", IN_MY_PROJECTS, listing).searching("name").named_by("name")
    },
};
