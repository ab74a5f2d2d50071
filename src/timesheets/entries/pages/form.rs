use leptos::{prelude::*, server_fn::ServerFn};

use crate::{
    access::Permission,
    error::Result,
    format,
    http::Visit,
    list::{Offer, Pick},
    timesheets::entries::{
        actions::CreateEntry,
        model::{BILLABLE, CLIENT, DATE, DESCRIPTION, DURATION, END, PROJECT, START, TAGS, TASK, Work},
        store,
    },
    timesheets::project_hours::links,
    ui::{Choice, Empty, Form, Input, Page, PageHeader, PermissionGate, Select, TextArea},
    work::projects::guard::open_projects,
};

pub(super) const BILLABLE_CHOICES: &[(&str, &str)] = &[("yes", "Yes"), ("no", "No")];

pub async fn new(visit: Visit) -> Result<Page> {
    let mut tx = visit.begin().await?;
    tx.user.require_permission(Permission::EntriesEdit)?;
    let people = store::pickers::ASSIGNEES.offer(&mut tx).await?;
    let projects = open_projects(links::PROJECT, &tx.user).offer(&mut tx).await?;
    let work = Work { date: tx.user.today(), ..Work::default() };
    Ok(Page::new("Add entry", move || {
        let body = if people.is_empty() {
            view! {
                <Empty title="Nobody to add hours for">
                    "An entry belongs to someone on a roster. "
                    <PermissionGate
                        permission=Permission::TeamsManage
                        fallback=|| "Ask a team's owner to add you."
                    >
                        <a href="/team">"Add people to a team"</a> " first."
                    </PermissionGate>
                </Empty>
            }
            .into_any()
        } else {
            let current = people.only_choice();
            view! {
                <Form id="entry" action=CreateEntry::PATH>
                    <Pick offer=people current none="Choose…" />
                    <WorkInputs work projects is_new=true />
                    <div class="actions"><button class="primary">"Add entry"</button></div>
                </Form>
            }
            .into_any()
        };
        view! {
            <PageHeader title="Add entry" parent=("/entries".to_owned(), "Entries") />
            <div class="card narrow">{body}</div>
        }
    }))
}

#[component]
pub(super) fn WorkInputs(
    work: Work,
    projects: Offer,
    #[prop(optional_no_strip)] linked: Option<Choice>,
    #[prop(optional)] is_new: bool,
) -> impl IntoView {
    let [start, end] =
        [work.start_time, work.end_time].map(|time| time.map(format::time).unwrap_or_default());
    let duration = if is_new { String::new() } else { format::exact_duration(work.seconds) };
    let billable = work.billable.map_or("", |billable| if billable { "yes" } else { "no" });
    let link = (!projects.is_empty() || linked.is_some())
        .then(|| view! { <Pick offer=projects current=linked none="None" /> });
    view! {
        <div class="fields">
            <Input field=DATE kind="date" value=work.date.to_string() />
            <Input field=DURATION value=duration hint="Such as 1:30, 1.5 or 90m." />
            <Input field=START value=start hint="Optional, such as 09:00." />
            <Input field=END value=end hint="With no duration, it is worked out from these." />
        </div>
        <TextArea field=DESCRIPTION value=work.description.unwrap_or_default() />
        <div class="fields">
            <Input field=CLIENT value=work.client.unwrap_or_default() />
            <Input field=PROJECT value=work.project.unwrap_or_default() />
            <Input field=TASK value=work.task.unwrap_or_default() />
            <Input field=TAGS value=work.tags.unwrap_or_default() />
            <Select field=BILLABLE choices=Choice::list(BILLABLE_CHOICES) none="Not stated" value=billable />
            {link}
        </div>
    }
    .into_any()
}
