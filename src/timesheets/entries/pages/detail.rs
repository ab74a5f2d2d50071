use leptos::{prelude::*, server_fn::ServerFn};

use super::form::WorkInputs;
use crate::{
    error::Result,
    format,
    http::Visit,
    list::{Offer, Pick},
    timesheets::{
        comments::{self, pages::Comments},
        entries::{
            actions::{DeleteEntries, UpdateEntry, list_url},
            model::{Entry, can_comment_on, can_edit_entry},
            store::{self, Origin, See, guard_entry},
        },
        project_hours::links,
    },
    ui::{
        Card, Choice, Confirm, EARLIER_COMMENTS, Fact, Form, Hidden, LinkFact, OversightLinks, Page,
        PageHeader,
    },
    work::projects::{
        guard::{open_projects, project_choice},
        model::project_url,
    },
    zone::Zone,
};

pub async fn detail(visit: Visit) -> Result<Page> {
    let mut tx = visit.begin().await?;
    let seen = guard_entry::<See>(&mut tx, visit.id()?).await?;
    let origin = store::origin(&mut tx, &seen).await?;
    let comments = comments::of_entry(&mut tx, &seen, visit.after_in(EARLIER_COMMENTS)?).await?;
    let entry = seen.clone();
    let can_edit = can_edit_entry(&tx.user, &entry);
    let can_comment = can_comment_on(&tx.user, &entry);
    let linked = links::link_of_entry(&mut tx, entry.id).await?;
    let project_id = linked.as_ref().and_then(|project| project.value.parse().ok());
    let project_page =
        project_choice(&mut tx, project_id).await?.zip(project_id).map(|(_, id)| project_url(id));
    let offers = if can_edit {
        let projects = open_projects(links::PROJECT, &tx.user).choosing(project_id).offer(&mut tx).await?;
        Some((store::pickers::ASSIGNEES.offer(&mut tx).await?, projects))
    } else {
        None
    };
    let zone = tx.user.time_zone();
    let list = list_url(&visit.query);

    let title = format!("{}, {}", entry.person, format::date(entry.work.date));
    Ok(Page::new(title.clone(), move || {
        let id = entry.id;
        let deleted = entry.clone();
        let next = list.clone();
        let lead = format!(
            "{} · {} · {}",
            format::duration(entry.work.seconds),
            entry.team,
            if entry.is_transferred { "Transferred" } else { "Not yet transferred" }
        );
        let (history, frozen) = (history(origin, zone), entry.frozen_because());
        view! {
            <PageHeader title lead parent=(list, "Entries")>
                <OversightLinks row=id />
                {can_edit.then(|| view! { <Delete entry=deleted next /> })}
            </PageHeader>
            {frozen.map(|why| view! { <p class="callout">{why}</p> })}
            <div class="columns wide-first">
                <Card title="Entry">
                    {if let Some((people, projects)) = offers {
                        view! { <EditForm entry people projects linked /> }.into_any()
                    } else {
                        view! { <Facts entry linked project_page /> }.into_any()
                    }}
                    <p class="muted footnote">{history}</p>
                </Card>
                <Comments entry_id=id comments can_comment zone />
            </div>
        }
    }))
}

fn history(origin: Origin, zone: Zone) -> String {
    let name = |name: Option<String>| name.unwrap_or_else(|| "an administrator".to_owned());
    let how = if origin.is_imported { "Imported" } else { "Added" };
    let mut added = format!("{how} by {}.", name(origin.created_by));
    if !origin.files.is_empty() {
        added += &format!(" It is in {}.", origin.files.join(", "));
    }
    match origin.updated_at {
        Some(at) => {
            format!("{added} Last changed by {} on {}.", name(origin.updated_by), format::moment(at, zone))
        }
        None => added,
    }
}

#[component]
fn EditForm(entry: Entry, people: Offer, projects: Offer, linked: Option<Choice>) -> impl IntoView {
    let current = Some(entry.person_choice());
    view! {
        <Form id="entry" action=UpdateEntry::PATH>
            {entry.is_transferred.then(|| view! {
                <p class="callout">"Billing already has this entry. If you change it, tell them."</p>
            })}
            <Hidden name="id" value=entry.id />
            <Hidden name="version" value=entry.version />
            <Pick offer=people current />
            <WorkInputs work=entry.work projects linked />
            <div class="actions"><button class="primary">"Save entry"</button></div>
        </Form>
    }
}

#[component]
fn Facts(entry: Entry, linked: Option<Choice>, project_page: Option<String>) -> impl IntoView {
    let times = entry.work.times();
    let work = entry.work;
    let billable = work.billable.map(|billable| if billable { "Yes" } else { "No" }.to_owned());
    view! {
        {entry.is_transferred.then(|| view! {
            <p class="callout">"This entry has been transferred to billing, so it is locked."</p>
        })}
        <dl class="facts">
            <Fact label="Date" value=format::date(work.date) />
            <Fact label="Time" value=times />
            <Fact label="Duration" value=format::duration(work.seconds) />
            <Fact label="Description" value=work.description />
            <Fact label="Client" value=work.client />
            <Fact label="Project" value=work.project />
            <LinkFact label="Linked project" value=linked.map(|project| project.label) href=project_page />
            <Fact label="Task" value=work.task />
            <Fact label="Tags" value=work.tags />
            <Fact label="Billable" value=billable />
        </dl>
    }
}

#[component]
fn Delete(entry: Entry, next: String) -> impl IntoView {
    let comments = if entry.comments > 0 {
        format!(", with {}", format::count(entry.comments, "comment", "comments"))
    } else {
        String::new()
    };
    let what = format!(
        "{} of {} on {} will be gone for good{comments}.",
        format::duration(entry.work.seconds),
        entry.person,
        format::date(entry.work.date)
    );
    view! {
        <Confirm
            id="delete"
            action=DeleteEntries::PATH
            button="Delete"
            question="Delete this entry?"
            answer="Delete entry"
        >
            <Hidden name="id" value=entry.id />
            <Hidden name="version" value=entry.version />
            <Hidden name="next" value=next />
            <p>{what}</p>
        </Confirm>
    }
}
