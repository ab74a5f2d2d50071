use leptos::{prelude::*, server_fn::ServerFn};
use uuid::Uuid;

use super::{badge, text::marked};
use crate::{
    access::{Action, Permission},
    error::Result,
    http::Visit,
    input::{Fields, Options},
    review::{
        findings::{
            actions::{DismissFinding, RegradeFinding, RestoreFinding},
            model::{Override, Overrule, REASON, Read},
            store::{self, guard_finding},
        },
        glossary::model::{SEVERITY, Severity},
        scripts::{guard::version, model::NUMBER, text},
    },
    ui::{Card, Choice, Dialog, DialogButtons, Fact, Form, Page, PageHeader, Select, TextArea, Version},
};

const LINES_AROUND: i32 = 4;

pub async fn finding(visit: Visit) -> Result<Page> {
    let mut tx = visit.begin().await?;
    tx.user.require_permission(Permission::FindingsView)?;
    let (script, finding) = guard_finding::<Read>(&mut tx, visit.id()?).await?;
    let version = version(&mut tx, &script, &Fields::default().with(NUMBER.name, finding.number)).await?;
    let section = text::section_at(&mut tx, &version, finding.start).await?;
    let overrides = store::overrides(&mut tx, &script, &finding).await?;
    let can_overrule = Overrule::allows(&tx.user, &script) && finding.is_current;
    let zone = tx.user.time_zone();
    let title = format!("Finding on line {}", finding.line);
    let lead = format!("{}, version {}", script.title, finding.number);
    Ok(Page::new(title.clone(), move || {
        let id = finding.id;
        let version = finding.version;
        let severity = finding.effective_severity;
        let is_dismissed = finding.is_dismissed;
        let around = marked(
            &section,
            std::slice::from_ref(&finding),
            finding.line - LINES_AROUND..=finding.line + LINES_AROUND,
        );
        let badge = badge(&finding);
        let back = finding.place_url();
        let has_none = overrides.is_empty();
        let override_item = move |change: Override| {
            view! {
                <li>
                    <small>{change.in_words(zone)}</small>
                    <p class="prose" dir="auto">{change.reason}</p>
                </li>
            }
        };
        view! {
            <PageHeader title lead parent=(back, "Script")>
                {can_overrule.then(|| view! { <Buttons id version severity is_dismissed /> })}
            </PageHeader>
            <div class="card">{around}</div>
            <div class="columns">
                <Card title="As it was found" aside=move || badge>
                    <dl class="facts">
                        <Fact
                            label="Term"
                            value=finding.term.unwrap_or_else(|| "None: added by hand".to_owned())
                        />
                        <Fact label="Category" value=finding.category />
                        <Fact label="Severity" value=finding.severity.label().to_owned() />
                        <Fact label="Note" value=finding.note />
                    </dl>
                </Card>
                <Card title="Overrides">
                    {has_none.then(|| view! { <p class="muted">"Nobody has overridden it."</p> })}
                    <ul class="links">{overrides.into_iter().map(override_item).collect_view()}</ul>
                </Card>
            </div>
        }
    }))
}

#[component]
fn Buttons(id: Uuid, version: i32, severity: Severity, is_dismissed: bool) -> impl IntoView {
    let (action, button) =
        if is_dismissed { (RestoreFinding::PATH, "Restore") } else { (DismissFinding::PATH, "Dismiss") };
    let choices = Choice::those(|other: Severity| other != severity);
    view! {
        {(!is_dismissed).then(|| view! {
            <Dialog id="regrade" button="Change severity" title="Change this finding's severity">
                <Form id="regrade" action=RegradeFinding::PATH>
                    <Version id version />
                    <Select field=SEVERITY choices />
                    <TextArea field=REASON />
                    <DialogButtons submit="Save severity" />
                </Form>
            </Dialog>
        })}
        <Dialog id=button button title=format!("{button} this finding")>
            <Form id=button action>
                <Version id version />
                <TextArea field=REASON />
                <DialogButtons submit=format!("{button} finding") />
            </Form>
        </Dialog>
    }
    .into_any()
}
