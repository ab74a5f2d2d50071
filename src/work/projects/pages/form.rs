use leptos::{prelude::*, server_fn::ServerFn};

use crate::{
    access::Permission,
    error::Result,
    format,
    http::Visit,
    input::Options,
    list::Pick,
    ui::{Choice, Form, Input, Page, PageHeader, Select, TextArea, Version},
    work::projects::{
        actions::{CreateProject, UpdateProject},
        customer,
        guard::guard_project,
        members::owner::OwnerRole,
        model::{
            BUDGET, DESCRIPTION, Details, END, Edit, NAME, Role, START, STATUS, Status, TimeBudget, WHO_LOGS,
            project_url,
        },
        store,
    },
};

pub async fn new(visit: Visit) -> Result<Page> {
    let mut tx = visit.begin().await?;
    tx.user.require_permission(Permission::ProjectsCreate)?;
    let owners = store::owners(None).choosing(Some(tx.user.id())).offer(&mut tx).await?;
    let customer = customer::input(&mut tx, None).await?;
    let me = Choice::new(tx.user.id(), &tx.user.user.name);
    Ok(Page::new("New project", move || {
        view! {
            <PageHeader title="New project" parent=("/projects".to_owned(), "Projects") />
            <div class="card narrow">
                <Form id="project" action=CreateProject::PATH>
                    <Inputs details=Details::default() budget=TimeBudget::default() customer />
                    {owners.has_several().then(|| view! {
                        <Pick offer=owners current=Some(me) />
                        <OwnerRole highest=Role::Admin />
                    })}
                    <div class="actions"><button class="primary">"Create project"</button></div>
                </Form>
            </div>
        }
    }))
}

pub async fn edit(visit: Visit) -> Result<Page> {
    let mut tx = visit.begin().await?;
    let project = guard_project::<Edit>(&mut tx, visit.id()?).await?.into_row();
    let customer = customer::input(&mut tx, Some(&project)).await?;
    Ok(Page::new("Edit project", move || {
        view! {
            <PageHeader title="Edit project" parent=(project_url(project.id), "Project") />
            <div class="card narrow">
                <Form id="project" action=UpdateProject::PATH>
                    <Version id=project.id version=project.version />
                    <Inputs details=project.details budget=project.budget customer />
                    <div class="actions"><button class="primary">"Save project"</button></div>
                </Form>
            </div>
        }
    }))
}

#[component]
fn Inputs(details: Details, budget: TimeBudget, customer: Children) -> impl IntoView {
    let loggers =
        Choice::list(&[("members", "Those who see it or have a task in it"), ("everyone", "Everyone")]);
    let who_logs = if budget.is_open_to_all { "everyone" } else { "members" };
    let statuses = Choice::all::<Status>();
    view! {
        <Input field=NAME value=details.name />
        {customer()}
        <TextArea field=DESCRIPTION value=details.description.unwrap_or_default() />
        <div class="fields short">
            <Select field=STATUS choices=statuses value=details.status.key() />
            <Input field=START kind="date" value=format::date_input(details.start_date) />
            <Input field=END kind="date" value=format::date_input(details.end_date) />
        </div>
        <div class="fields pairs">
            <Input field=BUDGET value=budget.hours() is_number=true hint="Its admins are told at 80% and 100%." />
            <Select field=WHO_LOGS choices=loggers value=who_logs />
        </div>
    }
    .into_any()
}
