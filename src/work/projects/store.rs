use uuid::Uuid;

use super::{
    customer::{self, ChosenCustomer},
    guard::{COLUMNS, visible_projects},
    model::{Delete, Details, Edit, OWNER, Project, STATUS, Status, TimeBudget},
};
use crate::{
    access::{Acting, Allowed, EffectiveUser, Permission, openers},
    customers::guard::{CUSTOMER, open_customers},
    db::{expect_rows, sql},
    error::{AppError, Result},
    input::{Fields, Options, Reader, parse},
    list::{Finder, ListQuery, Listing, Picker, Sort, VIEW},
};

pub const SORTS: &[Sort] = &[
    Sort::by("name", "Name", "lower(name)", "text"),
    Sort::by("end", "End date", "coalesce(end_date, 'infinity')", "date"),
    Sort::by("status", "Status", "status", "project_status"),
    Sort::NEWEST,
];

pub const MINE: &str = "not is_archived and (owner_id = (select current_user_id()) or my_role is not null)";

/// Each view's key, label and condition.
pub const VIEWS: &[(&str, &str, &str)] = &[
    ("current", "Current", "not is_archived"),
    ("mine", "Mine", MINE),
    ("archived", "Archived", "is_archived"),
    ("all", "All", "true"),
];

pub fn all(user: &EffectiveUser, listing: &Listing) -> ListQuery {
    ListQuery::new(COLUMNS, "projects_here", visible_projects(user), listing)
}

pub fn list(user: &EffectiveUser, f: &mut Reader) -> ListQuery {
    let views: Vec<(&str, &'static str)> =
        VIEWS.iter().map(|(key, _, condition)| (*key, *condition)).collect();
    all(user, &Listing::read(f, SORTS))
        .and(f.optional(VIEW, parse::one_of(&views)).unwrap_or("not is_archived"))
        .and_some("status = ?", f.optional(STATUS, Status::parse))
        .and_some("customer_id = ?", f.optional(CUSTOMER, parse::id))
        .searching("name, description, customer_name(customer_id)")
}

/// With no project, for a new one.
pub fn owners(project: Option<Uuid>) -> Picker {
    let picker = Picker::new(OWNER, "select id, name from project_owner_candidates($1)")
        .named("project owners")
        .who_can_open(Permission::ProjectsView)
        .or_among("select user_id from project_members where (org_id, project_id) = (current_org_id(), $1)");
    project.map_or(picker, |project| picker.about(project))
}

/// Proof that a project may be made for, or handed to, this person.
pub struct Owner(Uuid);

pub async fn guard_owner(tx: &mut Acting, project: Option<&Project>, person: Uuid) -> Result<Owner> {
    let is_kept = project.is_some_and(|project| project.owner_id == person);
    if is_kept || owners(project.map(|project| project.id)).offers(tx, person).await? {
        Ok(Owner(person))
    } else {
        Err(AppError::forbidden("That person is outside your reach, so they can't own this project."))
    }
}

/// A role in the project opens it too.
pub async fn doubt_about_owner(tx: &mut Acting, project: Uuid, owner: Uuid) -> Result<Option<String>> {
    let has_a_role = sqlx::query_scalar!(
        r#"select exists (select from project_members
                          where (org_id, project_id, user_id) = (current_org_id(), $1, $2)) as "exists!""#,
        project,
        owner,
    );
    if has_a_role.fetch_one(tx.conn()).await? {
        return Ok(None);
    }
    openers::doubt(tx, Permission::ProjectsView, owner, "this project").await
}

/// Whether the person can see a project with this name and customer, archived or not.
pub async fn has_twin(tx: &mut Acting, name: &str, customer: Option<Uuid>) -> Result<bool> {
    let query = sql([
        "select exists (select from projects_here
                        where lower(name) = lower($1) and customer_id is not distinct from $2::uuid and",
        visible_projects(&tx.user),
        ")",
    ]);
    Ok(sqlx::query_scalar(query).bind(name).bind(customer).fetch_one(tx.conn()).await?)
}

pub async fn create(
    tx: &mut Acting,
    details: &Details,
    budget: TimeBudget,
    Owner(owner): Owner,
    customer: ChosenCustomer,
) -> Result<Uuid> {
    // Made here, because `returning` can't see the row until the trigger has made me its admin.
    let id = Uuid::now_v7();
    let insert = sqlx::query!(
        "insert into projects (id, owner_id, name, description, status, start_date, end_date, customer_id,
                               budget_seconds, is_open_to_all)
         values ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10)",
        id,
        owner,
        details.name,
        details.description,
        details.status as _,
        details.start_date,
        details.end_date,
        customer.id(),
        budget.seconds,
        budget.is_open_to_all,
    );
    expect_rows(insert.execute(tx.conn()).await?, 1)?;
    Ok(id)
}

/// Makes a project of mine for a name in a time export. It gets the customer who is called `client`, if I may
/// choose one and there is one.
pub async fn create_named(tx: &mut Acting, name: &str, client: &str) -> Result<Uuid> {
    tx.user.require_permission(Permission::ProjectsCreate)?;
    let typed = Fields::default().with(CUSTOMER.name, client);
    let named = open_customers(&tx.user).by_whole_name().resolve(tx, &typed, None).await?;
    let chosen = typed.read_partly(|f| named.optional(f)).0.filter(|_| client.parse::<Uuid>().is_err());
    let customer = customer::guard(tx, chosen, None).await?;
    let details = Details { name: name.replace(char::is_control, " "), ..Details::default() };
    let owner = Owner(tx.user.id());
    create(tx, &details, TimeBudget::default(), owner, customer).await
}

pub async fn update(
    tx: &mut Acting,
    project: &Allowed<Edit>,
    details: &Details,
    budget: TimeBudget,
    customer: ChosenCustomer,
) -> Result<()> {
    let update = sqlx::query!(
        "update projects
         set (name, description, status, start_date, end_date, customer_id, budget_seconds, is_open_to_all)
           = ($3, $4, $5, $6, $7, $8, $9, $10)
         where org_id = current_org_id() and id = $1 and version = $2",
        project.id,
        project.version,
        details.name,
        details.description,
        details.status as _,
        details.start_date,
        details.end_date,
        customer.id(),
        budget.seconds,
        budget.is_open_to_all,
    );
    expect_rows(update.execute(tx.conn()).await?, 1)
}

pub async fn hand_over(tx: &mut Acting, project: &Allowed<Edit>, Owner(owner): Owner) -> Result<()> {
    let update = sqlx::query!(
        "update projects set owner_id = $3 where org_id = current_org_id() and id = $1 and version = $2",
        project.id,
        project.version,
        owner,
    );
    expect_rows(update.execute(tx.conn()).await?, 1)
}

pub async fn set_archived(tx: &mut Acting, project: &Allowed<Edit>, is_archived: bool) -> Result<()> {
    let update = sqlx::query!(
        "update projects set is_archived = $3 where org_id = current_org_id() and id = $1 and version = $2",
        project.id,
        project.version,
        is_archived,
    );
    expect_rows(update.execute(tx.conn()).await?, 1)
}

pub async fn delete(tx: &mut Acting, project: &Allowed<Delete>) -> Result<()> {
    let delete = sqlx::query!(
        "delete from projects where org_id = current_org_id() and id = $1 and version = $2",
        project.id,
        project.version,
    );
    expect_rows(delete.execute(tx.conn()).await?, 1)
}

pub const FINDER: Finder = Finder {
    path: "/projects",
    widened: Some((VIEW.name, "all")),
    query: |user, listing| {
        let columns = "id, name as title,
            case when is_archived then 'Archived' else customer_name(customer_id) end as note";
        ListQuery::new(columns, "projects_here", visible_projects(user), listing)
            .searching("name")
            .named_by("name")
    },
};

/// Whether some of its hours are billed or in a locked month. It can then be archived, but not deleted.
pub async fn has_frozen_hours(tx: &mut Acting, project: &Allowed<Delete>) -> Result<bool> {
    let query = sqlx::query_scalar!(r#"select has_frozen_hours($1) as "has!""#, project.id);
    Ok(query.fetch_one(tx.conn()).await?)
}
