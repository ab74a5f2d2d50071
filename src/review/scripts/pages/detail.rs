use chrono_tz::Tz;
use leptos::prelude::*;
use uuid::Uuid;

use super::forms;
use crate::{
    access::See,
    customers::guard::customer_link,
    error::Result,
    files, format,
    http::Visit,
    input::Options,
    review::{
        decisions, findings, reports,
        scripts::{
            guard::{guard_script, version, versions},
            model::{Script, ScriptVersion, version_url},
        },
    },
    ui::{Badge, Card, Fact, LinkFact, Page, PageHeader, WhoCanSee},
};

pub async fn detail(visit: Visit) -> Result<Page> {
    let mut tx = visit.begin().await?;
    let seen = guard_script::<See<Script>>(&mut tx, visit.id()?).await?;
    let (shown, all) = (version(&mut tx, &seen, &visit.query).await?, versions(&mut tx, &seen).await?);
    let buttons = forms::buttons(&mut tx, &seen).await?;
    let bar = decisions::pages::bar(&mut tx, &seen, shown.number).await?;
    let reports = reports::pages::of_script(&mut tx, &seen, shown.number).await?;
    let reading = findings::pages::reading(&mut tx, &seen, &shown, &visit.query).await?;
    let (script, zone) = (seen.into_row(), tx.user.time_zone());
    let customer_page = script.customer_id.and_then(|id| customer_link(&tx.user, id));
    Ok(Page::new(script.title.clone(), move || {
        let (id, status, number) = (script.id, script.status, shown.number);
        view! {
            <PageHeader title=script.title parent=("/scripts".to_owned(), "Scripts")><WhoCanSee row=id /> {buttons()}</PageHeader>
            {bar()}
            {shown.warnings.into_iter().map(|warning| view! { <p class="alert">{warning}</p> }).collect_view()}
            <div class="columns">
                <Card title="Script" aside=move || view! { <Badge text=status.label() tone=status.tone() /> }>
                    <dl class="facts">
                        <LinkFact label="Customer" value=script.customer href=customer_page />
                        <Fact label="Assignee" value=script.assignee.unwrap_or_else(|| "Nobody yet".to_owned()) />
                    </dl>
                    <ul class="versions footnote">{all.into_iter().map(|version| version_line(id, version, number, zone)).collect_view()}</ul>
                </Card>
                {reports.map(|card| card())}
            </div>
            {reading()}
        }
    }))
}

fn version_line(script: Uuid, version: ScriptVersion, shown: i32, zone: Tz) -> AnyView {
    let (number, size) = (version.number, files::size(version.size));
    view! {
        <li>
            <a href=version_url(script, number) aria-current=(number == shown).then_some("true")>{format!("Version {number}")}</a>
            {(number == shown).then_some(" (shown)")} " · "
            <a href=format!("/scripts/{script}/original?version={number}") title=format!("Download version {number}")><bdi>{version.file_name}</bdi></a>
            <br /><small>{format!("{} · {size} · ", version.format)} <bdi>{version.uploader}</bdi> " · " {format::moment(version.uploaded_at, zone)}</small>
        </li>
    }
    .into_any()
}
