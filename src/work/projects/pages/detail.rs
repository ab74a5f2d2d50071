use leptos::{prelude::*, server_fn::ServerFn};

use super::{dates, tone};
use crate::{
    access::{Acting, Action, Allowed, See},
    customers::guard::customer_link,
    error::Result,
    feature::related_cards,
    format,
    http::Visit,
    input::Options,
    list::{Offer, Pick},
    ui::{
        ActionButton, Badge, Card, Choice, Confirm, Dialog, DialogButtons, Fact, Form, Hidden, LinkFact,
        OversightLinks, Page, PageHeader, Version,
    },
    work::{
        documents,
        projects::{
            actions::{ArchiveProject, DOCUMENTS_NAMED, DeleteProject, HandOverProject, RestoreProject},
            guard::guard_project,
            history,
            members::{self, model::highest_role_to_give, owner::OwnerRole},
            model::{Delete, Edit, ManageMembers, Project, Role, effective_project_role},
            store,
        },
        tasks,
    },
};

pub async fn detail(visit: Visit) -> Result<Page> {
    let mut tx = visit.begin().await?;
    let user = tx.user.clone();
    let seen = guard_project::<See<Project>>(&mut tx, visit.id()?).await?;
    let main =
        [tasks::cards::of_project(&mut tx, &seen).await?, documents::pages::card(&mut tx, &seen).await?];
    let side =
        [members::pages::card(&mut tx, &seen, &visit).await?, Some(history::card(&mut tx, &seen).await?)];
    let related = related_cards(&mut tx, "projects", seen.id).await?;
    let project = seen.into_row();
    let owners = if Edit::allows(&user, &project) {
        Some(store::owners(Some(project.id)).offer(&mut tx).await?)
    } else {
        None
    };
    let loss = match Allowed::check(&user, project.clone()) {
        Ok(project) if !store::has_frozen_hours(&mut tx, &project).await? => {
            Some(deletion_warning(&mut tx, &project).await?)
        }
        _ => None,
    };
    let highest = ManageMembers::allows(&user, &project).then(|| highest_role_to_give(&user, &project));
    let customer_page = project.customer_id.and_then(|id| customer_link(&user, id));
    let role = effective_project_role(&user, &project).map(|role| role.label().to_owned());
    Ok(Page::new(project.details.name.clone(), move || {
        let id = project.id;
        let version = project.version;
        let is_archived = project.is_archived;
        let title = project.details.name.clone();
        let owner = Choice::new(project.owner_id, &project.owner);
        let draw =
            |cards: [Option<Children>; 2]| cards.into_iter().flatten().map(|card| card()).collect_view();
        let related = related.into_iter().map(|card| card()).collect_view();
        view! {
            <PageHeader title parent=("/projects".to_owned(), "Projects")>
                <OversightLinks row=id />
                {owners.map(|owners| view! { <EditButtons id version is_archived owners owner highest /> })}
                {loss.map(|(loss, documents)| view! {
                    <Confirm
                        id="delete"
                        action=DeleteProject::PATH
                        button="Delete"
                        question="Delete this project?"
                        answer="Delete project"
                    >
                        <Version id version />
                        <Hidden name=DOCUMENTS_NAMED value=documents />
                        <p>{loss}</p>
                        <p class="muted">
                            "Its tasks stay, with no project. Time entries, jobs and invoices stay too."
                        </p>
                    </Confirm>
                })}
            </PageHeader>
            {is_archived.then(|| view! {
                <p class="callout">"This project is archived. It is left out of lists and pickers."</p>
            })}
            <div class="columns wide-first">
                <div class="stacked"><Summary project role customer_page /> {related} {draw(main)}</div>
                <div class="stacked">{draw(side)}</div>
            </div>
        }
    }))
}

async fn deletion_warning(tx: &mut Acting, project: &Allowed<Delete>) -> Result<(String, i64)> {
    let count = documents::count(tx, project).await?;
    let documents = format::count(count, "document", "documents");
    let members = format::count(members::count(tx, project).await?, "member", "members");
    Ok((
        format!(
            "{} will be gone for good, with its {documents} and its list of {members}.",
            project.details.name
        ),
        count,
    ))
}

#[component]
fn Summary(project: Project, role: Option<String>, customer_page: Option<String>) -> impl IntoView {
    let dates = dates(&project.details);
    let details = project.details;
    view! {
        <Card
            title="Summary"
            aside=move || view! { <Badge text=details.status.label() tone=tone(details.status) /> }
        >
            {details.description.map(|text| view! { <p class="prose" dir="auto">{text}</p> })}
            <dl class="facts">
                <LinkFact label="Customer" value=project.customer href=customer_page />
                <Fact label="Owner" value=project.owner />
                <Fact label="Dates" value=dates />
                <Fact label="Your role" value=role />
            </dl>
        </Card>
    }
}

#[component]
fn EditButtons(
    id: uuid::Uuid,
    version: i32,
    is_archived: bool,
    owners: Offer,
    owner: Choice,
    /// The highest role that the person may give, if they may give one.
    highest: Option<Role>,
) -> impl IntoView {
    let (action, label) =
        if is_archived { (RestoreProject::PATH, "Restore") } else { (ArchiveProject::PATH, "Archive") };
    view! {
        <a class="button" href=format!("/projects/{id}/edit")>"Edit"</a>
        {owners.has_other_than(&owner).then(|| view! {
            <Dialog id="hand-over" button="Hand over" title="Hand this project over">
                <Form id="hand-over" action=HandOverProject::PATH>
                    <Version id version />
                    <Pick offer=owners current=Some(owner) />
                    {highest.map(|highest| view! { <OwnerRole highest /> })}
                    <p class="hint">"Its other members and their roles stay as they are."</p>
                    <DialogButtons submit="Hand over project" />
                </Form>
            </Dialog>
        })}
        <ActionButton action row=id label />
    }
    .into_any()
}
