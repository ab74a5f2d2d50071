use leptos::{prelude::*, server_fn::ServerFn};
use uuid::Uuid;

use super::{
    copies::{self, ShownCopies},
    people,
    questions::MappingForm,
};
use crate::{
    access::Acting,
    db::Paged,
    error::Result,
    format,
    input::Fields,
    timesheets::{
        entries::model::Work,
        imports::uploads::{
            actions::ConfirmUpload,
            model::{LEAVE_OUT, Reading, SHOWN_COPIES, StagedProblem, StagedRow, Summary, upload_url},
            placing::Placed,
            plan::Plan,
            store::{self, MyUpload},
        },
        project_hours::links::{self, Links},
    },
    ui::{Card, Checkbox, Disclosure, DownloadLinks, Form, Hidden, Pager, Redraw, Stat, Table},
};

const FIRST_ROWS: [i32; 6] = [1, 2, 3, 4, 5, 6];

pub(super) struct PreviewData {
    summary: Summary,
    plan: Plan,
    first_rows: Vec<StagedRow>,
    problems: Paged<StagedProblem>,
    copies: ShownCopies,
    links: Links,
    /// A warning about hours that were logged here.
    repeats: Option<String>,
    /// Those of the last attempt. Who was sent to which line decides which rows are copies.
    choices: Fields,
}

impl PreviewData {
    pub(super) async fn load(
        tx: &mut Acting,
        upload: &MyUpload,
        summary: Summary,
        query: &Fields,
        refused: Option<Redraw>,
    ) -> Result<Self> {
        let choices = match refused {
            Some(refused) => refused.typed().clone(),
            None => store::last_choices(tx, upload).await?,
        };
        let plan = Plan::make(tx, upload, &summary, &choices).await?;
        let after = query.get("after").and_then(|number| number.parse().ok()).unwrap_or_default();
        let names = links::names_in_upload(tx, upload.id).await?;
        Ok(Self {
            links: Links::propose(tx, names).await?,
            repeats: plan.repeats_logged_time(tx, upload, &summary).await?,
            first_rows: store::rows(tx, upload, &FIRST_ROWS).await?,
            problems: store::problems(tx, upload, after).await?,
            copies: ShownCopies::load(tx, upload, &plan).await?,
            summary,
            plan,
            choices,
        })
    }
}

#[component]
pub(super) fn Preview(
    id: Uuid,
    version: i32,
    loaded: PreviewData,
    reading: Reading,
    failure: Option<String>,
) -> impl IntoView {
    let PreviewData { summary, plan, first_rows, problems, copies, links, repeats, choices } = loaded;
    let has_answers = plan.people.iter().any(|placed| placed.chosen.is_some() || placed.refusal.is_some());
    let has_questions = plan.people.iter().any(Placed::needs_answer);
    let leave_out = choices.flag(LEAVE_OUT.name);
    let duplicates = plan.duplicates().count();
    let to_decide = plan.copies().count();
    let bad_rows = summary.bad_rows;
    let new_rows = (summary.rows as usize).saturating_sub(plan.matches.len());
    let overview = view! {
        {failure.map(|failure| view! {
            <p class="alert" role="alert">"The last attempt imported nothing. " {failure}</p>
        })}
        {figures(&summary, &plan)}
        {repeats.map(|repeats| view! { <p class="callout">{repeats}</p> })}
        {problem_list(id, &summary, problems)}
    };
    let first_rows = rows_as_read(&summary, first_rows);
    let body = if new_rows + to_decide == 0 && !has_answers {
        let reason = if duplicates > 0 {
            "Every row that can be read is already in Vantage"
        } else {
            "No row can be read"
        };
        let reason = format!("{reason}, so there is nothing to import.");
        view! { <p class="callout">{reason}</p> {overview} {first_rows} }.into_any()
    } else {
        let submit = if to_decide > 0 || has_questions {
            "Import".to_owned()
        } else {
            format!("Import {}", format::entries(new_rows))
        };
        view! {
            <Form id="confirm" action=ConfirmUpload::PATH class="stack">
                <Hidden name="id" value=id />
                <Hidden name="version" value=version />
                <Hidden name=SHOWN_COPIES value=to_decide />
                {overview}
                {copies::copies(copies, &choices)}
                {people::people(&summary.people, &plan, &choices)}
                {(!links.is_empty()).then(|| view! { <Card title="Projects">{links.table()}</Card> })}
                {first_rows}
                <div class="submit-bar">
                    {(bad_rows > 0).then(|| view! { <Checkbox field=LEAVE_OUT checked=leave_out /> })}
                    <button class="primary">{submit}</button>
                </div>
            </Form>
        }
        .into_any()
    };
    view! {
        {body}
        <Disclosure title="Change how the file is read"><MappingForm id reading /></Disclosure>
    }
    .into_any()
}

fn figures(summary: &Summary, plan: &Plan) -> AnyView {
    let rows = |count: usize| format::count(count, "row", "rows");
    let matched_seconds: i64 = plan.matches.iter().map(|found| i64::from(found.seconds)).sum();
    let duplicates = plan.duplicates().count();
    let hidden = plan.duplicates().filter(|found| !found.is_in_reach).count();
    let copies = plan.copies().count();
    let duplicate_note = if hidden > 0 {
        format!("{} outside your teams", format::number(hidden as i64))
    } else {
        "They are not added again".to_owned()
    };
    let dates = summary.dates.map(|(first, last)| format::date_range(first, last)).unwrap_or_default();
    let format = summary.format.clone();
    let in_file = rows(summary.rows as usize);
    let hours = format::hours(summary.seconds);
    let new = rows((summary.rows as usize).saturating_sub(plan.matches.len()));
    let new_hours = format::hours(summary.seconds - matched_seconds);
    view! {
        <div class="stats">
            <Stat label="Format" value=format note=dates />
            <Stat label="In the file" value=in_file note=format!("{hours} hours") />
            <Stat label="New" value=new note=format!("{new_hours} hours") />
            {(duplicates > 0).then(|| view! {
                <Stat label="Already here" value=rows(duplicates) note=duplicate_note />
            })}
            {(copies > 0).then(|| view! {
                <Stat label="To decide" value=rows(copies) note="Like earlier entries" />
            })}
        </div>
    }
    .into_any()
}

fn problem_list(id: Uuid, summary: &Summary, problems: Paged<StagedProblem>) -> AnyView {
    let has_bad_rows = summary.bad_rows > 0;
    let counts = [
        has_bad_rows.then(|| format!("{} can't be read", format::count(summary.bad_rows, "row", "rows"))),
        (summary.warnings > 0).then(|| format::count(summary.warnings, "warning", "warnings")),
    ];
    let title = counts.into_iter().flatten().collect::<Vec<_>>().join(", and ");
    let rows = problems.items.into_iter().map(|problem| {
        let (class, kind) =
            if problem.cells.is_some() { ("badge bad", "Can't be read") } else { ("badge", "Warning") };
        view! {
            <tr>
                <td class="nowrap">{format!("Line {}", problem.line)}</td>
                <td><span class=class>{kind}</span></td>
                <td class="lead prose fill">{problem.messages}</td>
            </tr>
        }
    });
    let download = move || {
        let path = format!("{}/bad-rows", upload_url(id));
        has_bad_rows.then(|| view! { <DownloadLinks label="Download these rows" path /> })
    };
    let card = (!title.is_empty()).then(|| {
        view! {
            <Card title aside=download>
                <Table columns=&["Line", "Kind", "Problem"]>{rows.collect_view()}</Table>
                <Pager next=problems.next />
            </Card>
        }
    });
    card.into_any()
}

fn rows_as_read(summary: &Summary, rows: Vec<StagedRow>) -> AnyView {
    let row = |StagedRow { line, person, work, .. }: StagedRow| {
        let person = summary.people.get(person as usize - 1).map(|person| person.name.clone());
        let times = work.times();
        let Work { date, seconds, client, project, description, .. } = work;
        view! {
            <tr>
                <td class="muted" data-label="Line">{line}</td>
                <td class="lead"><span class="clamp" dir="auto">{description}</span></td>
                <td><bdi>{person}</bdi></td>
                <td><bdi>{project}</bdi> <small><bdi>{client}</bdi></small></td>
                <td class="nowrap">{format::date(date)} <small>{times}</small></td>
                <td class="number">{format::duration(seconds)}</td>
            </tr>
        }
    };
    let rows: Vec<_> = rows.into_iter().map(row).collect();
    let card = (!rows.is_empty()).then(|| {
        view! {
            <Card title="First rows, as read">
                <Table columns=&["Line", "Description", "Person", "Project", "Date", ">Duration"]>
                    {rows}
                </Table>
            </Card>
        }
    });
    card.into_any()
}
