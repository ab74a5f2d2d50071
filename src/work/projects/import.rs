//! Projects from a spreadsheet.

use leptos::{prelude::*, server_fn::ServerFn};

use super::{
    customer,
    model::{DESCRIPTION, Details, END, NAME, NEEDS_CUSTOMERS_VIEW, OWNER, START, STATUS, Status},
    store::{self, guard_owner},
};
use crate::{
    access::{Acting, Permission},
    customers::guard::{CUSTOMER, open_customers},
    error::{AppError, Result},
    http::{Done, FormPost, Post, Visit},
    input::Fields,
    sheet_import::{self, Column, Importer, Outcome},
    ui::Page,
};

const IMPORTER: Importer = Importer {
    rows: "projects",
    list: ("/projects", "Projects"),
    action: ImportProjects::PATH,
    rules: "Write a customer or an owner by their whole name, and import the customers first. A project with no \
            owner becomes yours. A project is skipped if you can see one with the same name and customer.",
    columns: &[
        Column::text(NAME, &["project", "projectname", "title"]).required(),
        Column::text(DESCRIPTION, &["notes", "projectnotes"]),
        Column::text(CUSTOMER, &["client", "customername", "clientname"]),
        Column::text(OWNER, &["manager", "projectmanager", "lead"]),
        Column::choice::<Status>(STATUS, &["state"]),
        Column::date(START, &["start", "startdate"]),
        Column::date(END, &["end", "enddate", "due", "duedate", "deadline"]),
    ],
    add: |tx, row| Box::pin(add(tx, row)),
};

pub async fn page(visit: Visit) -> Result<Page> {
    visit.user()?.require_permission(Permission::ProjectsCreate)?;
    Ok(sheet_import::page(&IMPORTER))
}

#[server(endpoint = "projects/import", protocol = FormPost, input_derive = ())]
pub async fn import_projects(post: Post) -> Result<Done, AppError> {
    sheet_import::run(&IMPORTER, post.require(Permission::ProjectsCreate)?).await
}

async fn add(tx: &mut Acting, row: &Fields) -> Result<Outcome> {
    if row.get(CUSTOMER.name).is_some() && !tx.user.has_permission(Permission::CustomersView) {
        return Err(AppError::invalid(CUSTOMER.name, NEEDS_CUSTOMERS_VIEW));
    }
    let owner = store::owners(None).by_whole_name().resolve(tx, row, None).await?;
    let customer = open_customers(&tx.user).by_whole_name().resolve(tx, row, None).await?;
    let (details, owner, customer) =
        row.read(|f| (Details::read(f), owner.optional(f), customer.optional(f)))?;
    if store::has_twin(tx, &details.name, customer).await? {
        return Ok(Outcome::Known);
    }
    let owner = owner.unwrap_or(tx.user.id());
    let customer = customer::guard(tx, customer, None).await?;
    let checked_owner = guard_owner(tx, None, owner).await?;
    let id = store::create(tx, &details, Default::default(), checked_owner, customer).await?;
    Ok(Outcome::added("New project", store::doubt_about_owner(tx, id, owner).await?))
}
