//! The approver's page: what waits, who is missing, and what has been decided.

use leptos::{prelude::*, server_fn::ServerFn};

use super::{
    actions::{ApproveWeeks, SetApproval},
    model::{APPROVES_WEEKS, Decide, Timesheet, timesheet_url},
    store::{self, MOST_LISTED},
};
use crate::{
    access::{Action, EffectiveUser, Permission},
    error::Result,
    format,
    http::Visit,
    input::parse,
    list::Few,
    time_logs::{
        header::Header,
        week::{WEEK, Week},
    },
    ui::{Card, Checkbox, Disclosure, Empty, Form, Page, PermissionGate, Table},
};

pub async fn page(visit: Visit) -> Result<Page> {
    let mut tx = visit.begin().await?;
    let user = tx.user.clone();
    user.require_permission(Permission::TimeApprove)?;
    let last_week = Week::of(&user, user.today()).before();
    let week =
        visit.query.read(|f| f.optional(WEEK, parse::date))?.map_or(last_week, |day| Week::of(&user, day));
    let waiting = store::waiting_for_me(&mut tx, MOST_LISTED).await?;
    let missing = store::missing(&mut tx, week).await?;
    let decided = store::decided(&mut tx, week).await?;
    Ok(Page::new("Timesheets to approve", move || {
        let checked = user.organization.as_ref().is_some_and(|organization| organization.approves_weeks);
        let waiting = waiting_list(&user, waiting);
        view! {
            <Header />
            <Card title="Waiting for you">{waiting}</Card>
            {week.steps("/timesheet/approvals", (last_week, "Last week"))}
            <div class="columns wide-first">
                <Card title="Decided">{decided_list(decided)}</Card>
                <Card title="Missing">{missing_list(missing)}</Card>
            </div>
            <PermissionGate permission=Permission::OrganizationManage>
                <Disclosure title="Setting for the organization">
                    <Form id="approval" action=SetApproval::PATH>
                        <Checkbox field=APPROVES_WEEKS checked />
                        <p class="hint">"Without it, a week becomes entries as soon as it is submitted."</p>
                        <div class="actions"><button>"Save setting"</button></div>
                    </Form>
                </Disclosure>
            </PermissionGate>
        }
        .into_any()
    }))
}

fn cells(week: &Timesheet) -> AnyView {
    view! {
        <td class="lead">
            <a href=timesheet_url(week.id)><bdi>{week.person.clone()}</bdi></a> <small>{week.dates()}</small>
        </td>
        <td class="number" data-label="Hours">{format::clock_duration(week.seconds)}</td>
        <td class="number" data-label="Due">{format::clock_duration(week.seconds_due)}</td>
    }
    .into_any()
}

fn rest(more: i64) -> Option<AnyView> {
    (more > 0)
        .then(|| view! { <p class="muted">{format!("These are the first {MOST_LISTED}.")}</p> }.into_any())
}

fn waiting_list(user: &EffectiveUser, Few { items, more }: Few<Timesheet>) -> AnyView {
    if items.is_empty() {
        return view! { <Empty title="Nothing to approve">"Submitted weeks appear here."</Empty> }.into_any();
    }
    let row = |week: &Timesheet| {
        let label = format!("Select {}, {}", week.person, week.dates());
        let tick = Decide::allows(user, week).then(
            || view! { <input type="checkbox" name="id" value=week.id.to_string() aria-label=label /> },
        );
        view! { <tr><td class="tick">{tick}</td> {cells(week)}</tr> }.into_any()
    };
    let rows: Vec<AnyView> = items.iter().map(row).collect();
    view! {
        <Form id="approve" action=ApproveWeeks::PATH>
            <Table columns=&[".Select", "Week", ">Hours", ">Due"]>{rows}</Table>
            {rest(more)}
            <div class="actions">
                <button class="primary">"Approve selected"</button>
                <p class="hint">"Open a week to read it, or to reject it."</p>
            </div>
        </Form>
    }
    .into_any()
}

fn decided_list(Few { items, more }: Few<Timesheet>) -> AnyView {
    if items.is_empty() {
        return view! { <p class="muted">"No timesheet of this week has been decided."</p> }.into_any();
    }
    let row = |week: &Timesheet| {
        view! { <tr>{cells(week)} <td>{week.decision.status.badge()}</td></tr> }.into_any()
    };
    let rows: Vec<AnyView> = items.iter().map(row).collect();
    view! { <Table columns=&["Week", ">Hours", ">Due", "Status"]>{rows}</Table> {rest(more)} }.into_any()
}

fn missing_list(mut names: Vec<String>) -> AnyView {
    if names.is_empty() {
        return view! { <p class="muted">"Nobody who had hours due still has to submit this week."</p> }
            .into_any();
    }
    let more = names.len() as i64 - i64::from(MOST_LISTED);
    names.truncate(MOST_LISTED as usize);
    let items = names.into_iter().map(|name| view! { <li><bdi>{name}</bdi></li> }).collect_view();
    view! { <ul class="links">{items}</ul> {rest(more)} }.into_any()
}
