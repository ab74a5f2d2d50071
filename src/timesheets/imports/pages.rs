use std::sync::Arc;

use leptos::{prelude::*, server_fn::ServerFn};

use super::{
    actions::DeleteImport,
    model::{Batch, can_delete_batch},
    store,
    uploads::{
        self,
        actions::UploadImport,
        model::{FILE, Upload, upload_url},
    },
};
use crate::{
    access::{EffectiveUser, Permission},
    db::Paged,
    error::Result,
    files::table::MAX_BYTES,
    format,
    http::Visit,
    islands::UploadProgress,
    timesheets::teams::{self, model::TEAM},
    ui::{
        Card, Choice, Confirm, Empty, FileInput, Form, Hidden, Page, PageHeader, Pager, PermissionGate,
        Select, Table,
    },
};

pub async fn import(visit: Visit) -> Result<Page> {
    let mut tx = visit.begin().await?;
    let teams = teams::open_teams(&mut tx).await?;
    let batches = store::page(&mut tx, visit.after()?, 20).await?;
    let unfinished = uploads::unfinished(&mut tx).await?;
    let user = tx.user.clone();
    Ok(Page::new("Import", move || {
        view! {
            <PageHeader
                title="Import"
                lead="Bring in hours from a time tracker. You see what was read before anything is \
                      imported."
            />
            <div class="card"><UploadForm teams /></div>
            <Unfinished uploads=unfinished zone=user.time_zone() />
            <Card title="Batches"><Batches batches user /></Card>
        }
    }))
}

#[component]
fn UploadForm(teams: Vec<Choice>) -> impl IntoView {
    if teams.is_empty() {
        return view! {
            <Empty title="No team to import into">
                <PermissionGate
                    permission=Permission::TeamsManage
                    fallback=|| "Importing adds people to a roster, so it takes the permission to \
                                 manage teams."
                >
                    "Hours go into one of your teams. " <a href="/team">"Create a team"</a> " first."
                </PermissionGate>
            </Empty>
        }
        .into_any();
    }
    view! {
        <UploadProgress max_megabytes={(MAX_BYTES >> 20) as u32}>
            <Form id="upload" action=UploadImport::PATH has_file=true>
                <div class="fields"><Select field=TEAM choices=teams /></div>
                <FileInput
                    field=FILE
                    hint="A detailed report from Clockify, Toggl Track, Harvest, Kimai, Jira or \
                          Redmine, or any table of hours, as CSV, xlsx or ods. \
                          Up to 100 MB and 500,000 rows."
                />
                <div class="actions"><button class="primary">"Upload and preview"</button></div>
            </Form>
        </UploadProgress>
    }
    .into_any()
}

#[component]
fn Unfinished(uploads: Vec<Upload>, zone: chrono_tz::Tz) -> impl IntoView {
    let item = move |upload: Upload| {
        let note = format!(
            "Into {} · uploaded {} · kept for a day",
            upload.team,
            format::moment(upload.uploaded_at, zone)
        );
        view! {
            <li>
                <a class="clamp" href=upload_url(upload.id) dir="auto">{upload.file_name}</a>
                <small>{note}</small>
            </li>
        }
    };
    (!uploads.is_empty()).then(|| {
        view! {
            <Card title="Not imported yet">
                <ul class="links">{uploads.into_iter().map(item).collect_view()}</ul>
            </Card>
        }
    })
}

#[component]
fn Batches(batches: Paged<Batch>, user: Arc<EffectiveUser>) -> impl IntoView {
    if batches.items.is_empty() {
        return view! {
            <Empty title="No batches yet">
                "Each imported file is listed here, and can be taken out again."
            </Empty>
        }
        .into_any();
    }
    let rows = batches.items.into_iter().map(move |batch| {
        let delete = if can_delete_batch(&user, &batch) {
            delete_button(&batch)
        } else {
            view! { <span class="badge good">"Transferred"</span> }.into_any()
        };
        let left_out = batch.left_out.filter(|rows| *rows > 0).map(|rows| {
            let text = format!("{} left out", format::count(rows, "row", "rows"));
            view! { " · " <a href=upload_url(batch.id)>{text}</a> }
        });
        view! {
            <tr>
                <td class="lead">
                    <a href=format!("/entries?batch={}", batch.id)><bdi>{batch.file_name}</bdi></a>
                    <small>{batch.format} {left_out}</small>
                </td>
                <td><bdi>{batch.team}</bdi></td>
                <td>
                    <bdi>{batch.uploader}</bdi>
                    <small>{format::moment(batch.imported_at, user.time_zone())}</small>
                </td>
                <td class="number" data-label="Rows">{format::number(batch.row_count.into())}</td>
                <td class="number" data-label="Hours">{format::hours(batch.seconds)}</td>
                <td><div class="actions end">{delete}</div></td>
            </tr>
        }
    });
    view! {
        <Table columns=&["File", "Team", "Imported by", ">Rows", ">Hours", ".Actions"]>
            {rows.collect_view()}
        </Table>
        <Pager next=batches.next />
    }
    .into_any()
}

fn delete_button(batch: &Batch) -> AnyView {
    let id = batch.id;
    let version = batch.version();
    let what = format!(
        "The {} that it brought ({} hours) will be gone for good, with their comments and edits. \
         The roster stays.{}",
        format::entries(batch.row_count),
        format::hours(batch.seconds),
        if batch.lock.is_some() { " Billing already has some or all of them." } else { "" }
    );
    view! {
        <Confirm
            id=format!("delete-{id}")
            action=DeleteImport::PATH
            button="Delete"
            question=format!("Delete {}?", batch.file_name)
            answer="Delete batch"
        >
            <Hidden name="id" value=id />
            <Hidden name="version" value=version />
            <p>{what}</p>
        </Confirm>
    }
    .into_any()
}
