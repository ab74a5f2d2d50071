use std::sync::Arc;

use leptos::{prelude::*, server_fn::ServerFn};

use super::{
    actions::{DeleteImport, UploadImport},
    model::{Batch, DATE_ORDER, FILE, can_delete_batch},
    store,
};
use crate::{
    access::{EffectiveUser, Permission},
    db::Paged,
    error::Result,
    format,
    http::Visit,
    timesheets::teams::{self, model::TEAM},
    ui::{
        Card, Choice, Confirm, Empty, FileInput, Form, Hidden, Page, PageHeader, Pager, PermissionGate,
        Select, Table,
    },
};

pub async fn import(visit: Visit) -> Result<Page> {
    let mut tx = visit.begin().await?;
    let teams = teams::store::open_teams(&mut tx).await?;
    let batches = store::page(&mut tx, visit.after()?, 20).await?;
    let user = tx.user.clone();
    Ok(Page::new("Import", move || {
        view! {
            <PageHeader title="Import" lead="Bring in hours from a time tracker. A file goes in whole or not at all." />
            <div class="card"><UploadForm teams /></div>
            <Card title="Batches"><Batches batches user /></Card>
        }
    }))
}

#[component]
fn UploadForm(teams: Vec<Choice>) -> impl IntoView {
    if teams.is_empty() {
        return view! {
            <Empty title="No team to import into">
                <PermissionGate permission=Permission::TeamsManage fallback=|| "Importing adds people to a roster, so it takes the permission to manage teams.">
                    "Hours go into one of your teams. " <a href="/team">"Create a team"</a> " first."
                </PermissionGate>
            </Empty>
        }
        .into_any();
    }
    view! {
        <Form id="upload" action=UploadImport::PATH has_file=true>
            <div class="fields">
                <Select field=TEAM choices=teams hint="People who are not on its roster are added." />
                <Select field=DATE_ORDER choices=Choice::list(&[("dmy", "Day first"), ("mdy", "Month first")]) none="As the file shows" />
            </div>
            <FileInput field=FILE hint="A detailed report from Clockify or Toggl Track, as CSV. Up to 100 MB and 500,000 rows." />
            <div class="actions"><button class="primary">"Import"</button></div>
        </Form>
    }
    .into_any()
}

#[component]
fn Batches(batches: Paged<Batch>, user: Arc<EffectiveUser>) -> impl IntoView {
    if batches.items.is_empty() {
        return view! { <Empty title="No batches yet">"Each imported file is listed here, and can be taken out again."</Empty> }.into_any();
    }
    let rows = batches.items.into_iter().map(move |batch| {
        let delete = if can_delete_batch(&user, &batch) { delete_button(&batch) } else { view! { <span class="badge good">"Transferred"</span> }.into_any() };
        view! {
            <tr>
                <td class="lead"><a href=format!("/entries?batch={}", batch.id)><bdi>{batch.file_name}</bdi></a> <small>{batch.format}</small></td>
                <td><bdi>{batch.team}</bdi></td>
                <td><bdi>{batch.uploader}</bdi> <small>{format::moment(batch.imported_at, user.time_zone())}</small></td>
                <td class="number" data-label="Rows">{format::number(batch.row_count.into())}</td>
                <td class="number" data-label="Hours">{format::hours(batch.seconds)}</td>
                <td><div class="actions end">{delete}</div></td>
            </tr>
        }
    });
    view! {
        <Table columns=&["File", "Team", "Imported by", ">Rows", ">Hours", ".Actions"]>{rows.collect_view()}</Table>
        <Pager next=batches.next />
    }
    .into_any()
}

fn delete_button(batch: &Batch) -> AnyView {
    let (id, version) = (batch.id, batch.version());
    let what = format!(
        "The {} that it brought ({} hours) will be gone for good, with their comments and edits. The roster stays.{}",
        format::entries(batch.row_count),
        format::hours(batch.seconds),
        if batch.lock.is_some() { " Billing already has some or all of them." } else { "" }
    );
    view! {
        <Confirm id=format!("delete-{id}") action=DeleteImport::PATH button="Delete" question=format!("Delete {}?", batch.file_name) answer="Delete batch">
            <Hidden name="id" value=id />
            <Hidden name="version" value=version />
            <p>{what}</p>
        </Confirm>
    }
    .into_any()
}
