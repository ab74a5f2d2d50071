//! A version's text, beside the list of its findings.

use leptos::{prelude::*, server_fn::ServerFn};
use uuid::Uuid;

use super::{badge, text::marked};
use crate::{
    access::{Acting, Action, Allowed, See},
    error::Result,
    format,
    input::{Fields, Options, parse},
    review::{
        findings::{
            actions::{AddFinding, AnalyzeScript},
            model::{AT, Analyze, Finding, LINE, NO_TERMS, Overrule, QUOTE, REASON, Read, finding_url},
            store::{self, FindingCount},
        },
        glossary::model::{CATEGORY, SEVERITY, Severity},
        scripts::{
            model::{Script, ScriptVersion, version_url},
            text::{self, Place},
        },
    },
    ui::{
        Badge, Card, Choice, Dialog, DialogButtons, Form, Input, Select, StepButton, Tabs, TextArea, Version,
    },
};

/// Always false for someone who may not read findings, since they may not know whether there are any.
pub async fn is_unanalyzed(tx: &mut Acting, script: &Allowed<See<Script>>, number: i32) -> Result<bool> {
    let Ok(readable) = Allowed::<Read>::check(&tx.user, Script::clone(script)) else { return Ok(false) };
    Ok(store::latest_analysis(tx, &readable, number).await?.is_none())
}

pub async fn reading(
    tx: &mut Acting,
    script: &Allowed<See<Script>>,
    version: &ScriptVersion,
    query: &Fields,
) -> Result<Children> {
    let user = tx.user.clone();
    let id = script.id;
    let number = version.number;
    let at = query.read(|f| f.optional(AT, parse::number))?.unwrap_or_default();
    let section = text::section_at(tx, version, at).await?;
    let outline = text::outline(tx, version).await?;
    let Ok(readable) = Allowed::<Read>::check(&user, Script::clone(script)) else {
        let tabs = section_tabs(id, number, &outline, section.number, None);
        return Ok(Box::new(move || {
            view! { <Card title="Text">{tabs()} {marked(&section, &[], 1..=i32::MAX)}</Card> }.into_any()
        }));
    };
    let stop = section.start + section.body.chars().count() as i32;
    let findings = store::between(tx, &readable, number, section.start, stop).await?;
    let starts: Vec<i32> = outline.iter().map(|place| place.start).collect();
    let counts = store::counts(tx, &readable, number, &starts).await?;
    let analysis = store::latest_analysis(tx, &readable, number).await?;
    let can_analyze = Analyze::allows(&user, script);
    let can_overrule = Overrule::allows(&user, script);
    let lacks_terms = can_analyze && !store::has_terms(tx, script).await?;
    let verdict = match version.warnings.is_empty() {
        true => " Nothing counts against it.",
        false => " Nothing counts against the text below, but mind the warnings about how the file was read.",
    };
    let tabs = section_tabs(id, number, &outline, section.number, Some(&counts));
    Ok(Box::new(move || {
        let is_analyzed = analysis.is_some();
        let buttons = move || {
            view! {
                {can_overrule.then(|| view! { <AddFindingDialog id number /> })}
                {(can_analyze && !lacks_terms).then(|| view! {
                    <StepButton
                        action=AnalyzeScript::PATH
                        id
                        version=number
                        label=if is_analyzed { "Analyze again" } else { "Analyze" }
                        primary=!is_analyzed
                    />
                })}
            }
        };
        let state = match analysis {
            Some(analysis) => {
                let terms = format::count(analysis.terms, "term", "terms");
                let at = format::moment(analysis.analyzed_at, user.time_zone());
                view! {
                    <p class="hint">
                        {format!("Checked against {terms} on {at}.")}
                        {counts.is_empty().then_some(verdict)}
                    </p>
                }
                .into_any()
            }
            None => view! {
                <p class="callout">
                    "This version has not been analyzed, so its glossary terms are not marked."
                    {(!can_analyze).then_some(" Ask an administrator to analyze it.")}
                </p>
            }
            .into_any(),
        };
        let text = marked(&section, &findings, 1..=i32::MAX);
        view! {
            <div class="reading">
                <Card title="Findings" aside=buttons>
                    {state}
                    {lacks_terms.then(|| view! { <p class="hint">{NO_TERMS}</p> })}
                    <div class="actions">{totals(&counts)}</div>
                    <ul class="findings">
                        {findings.into_iter().map(|finding| item(finding, can_overrule)).collect_view()}
                    </ul>
                </Card>
                <Card title="Text">{tabs()} {text}</Card>
            </div>
        }
        .into_any()
    }))
}

fn section_tabs(
    script: Uuid,
    number: i32,
    outline: &[Place],
    shown: i32,
    counts: Option<&[FindingCount]>,
) -> Children {
    let tab = |(section, place): (i32, &Place)| {
        let found = counts.map(|counts| {
            counts.iter().filter(|row| row.section == section).map(|row| row.count).sum::<i64>()
        });
        let label = format!(
            "From line {}{}",
            format::number(place.line.into()),
            found.map(|found| format!(" ({found})")).unwrap_or_default()
        );
        (format!("{}&{}={}", version_url(script, number), AT.name, place.start), label, section == shown)
    };
    let tabs: Vec<(String, String, bool)> = (1..).zip(outline).map(tab).collect();
    let has_several = tabs.len() > 1;
    Box::new(move || has_several.then(|| view! { <Tabs tabs /> }).into_any())
}

fn totals(counts: &[FindingCount]) -> Vec<AnyView> {
    let total = |(severity, key, _): &(Severity, &str, &str)| {
        let total: i64 = counts.iter().filter(|row| row.severity == *severity).map(|row| row.count).sum();
        (total > 0).then(|| {
            view! { <Badge text=format!("{} {key}", format::number(total)) tone=severity.tone() /> }
                .into_any()
        })
    };
    Severity::ALL.iter().rev().filter_map(total).collect()
}

fn item(finding: Finding, can_overrule: bool) -> AnyView {
    let badge = badge(&finding);
    let href = format!("#{}", finding.anchor());
    let is_faded = !finding.counts();
    let more = if can_overrule && finding.is_current { "Override" } else { "Details" };
    let label = format!("{more}: {}, line {}", finding.excerpt, finding.line);
    view! {
        <li class:faded=is_faded>
            <a class="clamp" href=href><bdi>{finding.excerpt}</bdi></a> {badge}
            <small>{format!("Line {} · ", finding.line)} <bdi>{finding.category}</bdi></small>
            <a href=finding_url(finding.id) aria-label=label>{more}</a>
        </li>
    }
    .into_any()
}

#[component]
fn AddFindingDialog(id: Uuid, number: i32) -> impl IntoView {
    let choices = Choice::all::<Severity>();
    view! {
        <Dialog id="add-finding" button="Add" title="Add a finding by hand">
            <Form id=format!("add-finding-{number}") action=AddFinding::PATH>
                <Version id version=number />
                <Input field=QUOTE hint="Copy them from the text." />
                <div class="fields short">
                    <Input field=LINE is_number=true hint="If they occur more than once." />
                    <Select field=SEVERITY choices value=Severity::default().key() />
                </div>
                <Input field=CATEGORY />
                <TextArea field=REASON />
                <DialogButtons submit="Add finding" />
            </Form>
        </Dialog>
    }
    .into_any()
}
