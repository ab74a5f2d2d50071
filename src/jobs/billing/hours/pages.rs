use axum::response::Response;
use leptos::{prelude::*, server_fn::ServerFn};

use super::{
    actions::{self, MOST_TICKED, MarkHours, SHOWN},
    model::{Filter, Hour, INVOICE, NOTE, STATE, State, View},
    store::{self, SORTS, guard_ticked},
};
use crate::{
    access::Permission,
    customers::guard::CUSTOMER,
    db::Paged,
    error::Result,
    export::Download,
    format,
    http::Visit,
    input::{Fields, Options},
    jobs::{
        billing::{header::Header, rates::model::hourly},
        invoices::model::invoice_url,
        summary::{self, PROJECT},
    },
    list::{
        BulkActions, FROM, Filters, Period, Results, SEARCH, STEP, TO, Tick, VIEW, ViewTabs, list_url,
        selected_ids,
    },
    ui::{Badge, Choice, Form, Hidden, Input, Page, Select, Tone},
};

const COLUMNS: &[&str] = &[".Select", "Work", "Date", "Person", ">Hours", ">Rate", ">Value"];
const CHANGE: &str = "/billing/hours/change";
/// The step that stands for everything in the list.
const ALL: &str = "all";

pub async fn list(visit: Visit) -> Result<Page> {
    let mut tx = visit.begin().await?;
    tx.user.require_permission(Permission::InvoicesView)?;
    let ((filter, listing), error) = visit.query.read_partly(store::read);
    let rows: Paged<Hour> = store::list(filter, &listing)?.page(&mut tx).await?;
    let customers = summary::customer_filter(&mut tx, filter.customer).await?;
    let period = Period::of_address(&tx.user, &visit.query);
    let can_mark = tx.user.has_permission(Permission::InvoicesManage) && filter.view != View::Billed;
    let all = visit.query.clone().without("after").with(STEP.name, ALL).url(CHANGE);
    let refusal = error.clone();
    let page = Page::new("Hours in billing", move || {
        let others = State::ALL.iter().filter(|(state, ..)| *state != filter.view.state());
        let steps = others.map(|(_, key, label)| (*key, *label)).collect();
        let bulk = can_mark.then_some(BulkActions { page: CHANGE, steps, is_popup: true });
        let mark_all = (can_mark && !rows.items.is_empty())
            .then(|| view! { <a class="button" href=all data-popup>"Mark all in this list"</a> });
        let columns = if can_mark { COLUMNS } else { COLUMNS.get(1..).unwrap_or_default() };
        let row = move |hour: Hour| row(hour, can_mark);
        view! {
            <Header>{mark_all}</Header>
            <Filters sorts=SORTS placeholder="Person, project or note" error period export="/billing/hours/export">
                {customers()}
            </Filters>
            {narrowing(filter)}
            <ViewTabs views={Choice::all::<View>()} />
            {advice(filter.view).map(|advice| view! { <p class="hint">{advice}</p> })}
            <Results rows columns row bulk empty="No such hours">
                "Billable hours arrive here when they are transferred."
            </Results>
        }
        .into_any()
    });
    Ok(page.with_status_of(refusal))
}

fn narrowing(filter: Filter) -> Option<AnyView> {
    let text = match filter {
        Filter { invoice: Some(_), view: View::Billed, .. } => "These are one invoice's hours. ",
        Filter { project: Some(_), .. } => "These are one project's hours. ",
        _ => return None,
    };
    let href = Filter { invoice: None, project: None, ..filter }.url();
    Some(view! { <p class="callout"><span>{text} <a href=href>"Show all."</a></span></p> }.into_any())
}

fn advice(view: View) -> Option<&'static str> {
    match view {
        View::Blocked => Some(
            "An hour is billed once it has a project, the project has a customer, and a rate had begun on its day.",
        ),
        View::NotHourly => Some("Their projects are billed at a fixed price, or not at all."),
        View::Elsewhere => Some("Hours that were transferred before Vantage could bill them start here."),
        View::Unbilled | View::Billed | View::WrittenOff => None,
    }
}

fn row(hour: Hour, can_mark: bool) -> AnyView {
    let rate = match hour.obstacle() {
        Some(text) => view! { <Badge text tone=Tone::Bad /> }.into_any(),
        None => view! { {hour.rate.map(|rate| hourly(hour.currency, rate))} <small>{hour.source()}</small> }
            .into_any(),
    };
    let joined = |parts: [Option<String>; 3]| parts.into_iter().flatten().collect::<Vec<_>>().join(" · ");
    let date = format::date(hour.date);
    let tick = can_mark
        .then(|| view! { <Tick id=hour.id name=format!("{date}, {}", hour.person) is_offered=true /> });
    let invoice =
        hour.invoice_id.map(|id| view! { <small><a href=invoice_url(id)>{hour.invoice}</a></small> });
    let work = joined([hour.project.or(Some("No project".to_owned())), hour.customer, None]);
    view! {
        <tr>
            {tick}
            <td class="lead">
                <bdi>{work}</bdi> <small><bdi>{joined([hour.task, hour.description, hour.note])}</bdi></small>
            </td>
            <td class="nowrap">{date}</td>
            <td><bdi>{hour.person}</bdi></td>
            <td class="number" data-label="Hours">{format::hours(hour.seconds)}</td>
            <td class="number" data-label="Rate">{rate}</td>
            <td class="number" data-label="Value">{hour.value.map(|value| hour.currency.money(value))} {invoice}</td>
        </tr>
    }
    .into_any()
}

pub async fn export(visit: Visit) -> Result<Response> {
    let download = Download::start(&visit).await?;
    let tx = visit.begin().await?;
    tx.user.require_permission(Permission::InvoicesView)?;
    let (filter, listing) = visit.query.read(store::read)?;
    store::list(filter, &listing)?
        .export::<Hour>(download.named("billing-hours"), tx, Hour::HEADINGS)
        .await?
        .respond()
        .await
}

/// Asks what has become of the ticked hours, or of all in a list.
pub async fn change(visit: Visit) -> Result<Page> {
    let mut tx = visit.begin().await?;
    tx.user.require_permission(Permission::InvoicesManage)?;
    let step = visit.query.get(STEP.name).unwrap_or_default().to_owned();
    let mut hidden: Vec<(&'static str, String)> = Vec::new();
    let (hours, list) = if step == ALL {
        let hours = actions::listed(&mut tx, &visit.query).await?;
        let kept = [VIEW, FROM, TO, CUSTOMER, PROJECT, INVOICE, SEARCH];
        hidden.extend(
            kept.iter().filter_map(|field| Some((field.name, visit.query.get(field.name)?.to_owned()))),
        );
        let query = hidden.iter().fold(Fields::default(), |query, (name, value)| query.with(name, value));
        hidden.push((SHOWN.name, hours.len().to_string()));
        (hours, query.url("/billing/hours"))
    } else {
        let hours = guard_ticked(&mut tx, &selected_ids(&visit.query, "hours", MOST_TICKED)?).await?;
        hidden.extend(hours.iter().map(|(id, _)| ("id", id.to_string())));
        (hours, list_url(&visit.query, "/billing/hours"))
    };
    hidden.push(("next", list.clone()));
    let title = format!("Mark {}", actions::in_words(&hours));
    Ok(Page::new("Mark hours", move || {
        let hidden = hidden.into_iter().map(|(name, value)| view! { <Hidden name value /> }).collect_view();
        let value = State::parse(&step).unwrap_or(State::WrittenOff).key().to_owned();
        view! {
            <div class="card narrow popup-page">
                <h1>{title}</h1>
                <Form id="mark" action=MarkHours::PATH>
                    {hidden}
                    <Select field=STATE choices={Choice::all::<State>()} value />
                    <Input field=NOTE hint="Why, or on which invoice. It can all be taken back." />
                    <div class="actions"><button class="primary">"Mark hours"</button></div>
                </Form>
                <a class="popup-back" href=list>"← Back to the list"</a>
            </div>
        }
        .into_any()
    }))
}
