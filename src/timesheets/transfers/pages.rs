use std::sync::Arc;

use chrono::NaiveDate;
use leptos::{prelude::*, server_fn::ServerFn};

use super::{
    actions::{MarkTransferred, UndoTransfer},
    model::{AFTER_PERSON, ProjectHours, SHOWN, Transfer, Waiting, can_undo, transfer_url},
    store,
};
use crate::{
    access::{EffectiveUser, Permission},
    db::Paged,
    error::Result,
    format,
    http::Visit,
    input::{Fields, parse},
    timesheets::entries::filter::{Dates, FROM, TO},
    ui::{
        Badge, Card, Confirm, Empty, FilterForm, Hidden, Input, Page, PageHeader, Pager, PermissionGate,
        Table,
    },
};

pub async fn transfer(visit: Visit) -> Result<Page> {
    let mut tx = visit.begin().await?;
    let (dates, waiting, error) =
        match visit.query.read(|f| (Dates::read(f), f.optional(AFTER_PERSON, parse::id))) {
            Ok((dates, after)) => (dates, Some(store::waiting(&mut tx, dates, after).await?), None),
            Err(error) => (Dates::default(), None, Some(error)),
        };
    let transfers = store::page(&mut tx, visit.after()?).await?;
    let user = tx.user.clone();
    let status = error.as_ref().map_or(axum::http::StatusCode::OK, |error| error.status());

    // An open end stands for the first or last waiting day, so later imports outside it change nothing shown.
    let dates = Dates {
        from: dates.from.or(waiting.as_ref().and_then(|waiting| waiting.first_date)),
        to: dates.to.or(waiting.as_ref().and_then(|waiting| waiting.last_date)),
    };
    let range = dates.into_query(Fields::default());
    let today = user.today();
    let page = Page::new("Transfer", move || {
        let [from, to] = [FROM, TO].map(|field| range.get(field.name).unwrap_or_default().to_owned());
        let waiting = waiting.map(|waiting| view! { <WaitingHours waiting range today /> });
        view! {
            <PageHeader title="Transfer" lead="Hours that have not yet been handed on to billing.">
                <PermissionGate permission=Permission::InvoicesView><a class="button" href="/billing">"Billing"</a></PermissionGate>
                <a class="button" href="/month-end">"Month's end"</a>
            </PageHeader>
            <FilterForm id="transfer-dates" action="/transfer" error>
                <Input field=FROM kind="date" value=from />
                <Input field=TO kind="date" value=to />
                <div class="actions"><button>"Show"</button></div>
            </FilterForm>
            {waiting}
            <Card title="Past transfers"><Transfers transfers user /></Card>
        }
    });
    Ok(page.with_status(status))
}

#[component]
fn WaitingHours(waiting: Waiting, range: Fields, today: NaiveDate) -> impl IntoView {
    let period = waiting
        .first_date
        .zip(waiting.last_date)
        .map(|(first, last)| format!("They were worked on {}. ", format::date_range(first, last)));
    let ahead = waiting.last_date.filter(|last| *last > today).map(|last| {
        format!("The latest is dated {}, which is after today. Check that it is meant.", format::date(last))
    });
    let Waiting { entries, seconds, fingerprint: Some(shown), lines: hours, .. } = waiting else {
        return view! {
            <div class="card">
                <Empty title="Nothing is waiting">
                    "Hours that are imported or added for these dates appear here."
                </Empty>
            </div>
        }
        .into_any();
    };
    let summary = format!("{} hours in {}", format::hours(seconds), format::entries(entries));
    let question = format!("Mark {summary} as transferred?");
    let actions = move || {
        let csv_url = range.url("/transfer/download");
        let xlsx_url = range.clone().with("format", "xlsx").url("/transfer/download");
        view! {
            <a class="button" href=csv_url>"Download CSV"</a>
            <a class="button" href=xlsx_url>"Excel"</a>
            <PermissionGate permission=Permission::TransfersMark>
                <Confirm
                    id="mark"
                    action=MarkTransferred::PATH
                    button="Mark as transferred"
                    question
                    answer="Transfer and lock"
                    primary=true
                >
                    {[FROM, TO].map(|field| {
                        let value = range.get(field.name).unwrap_or_default().to_owned();
                        view! { <Hidden name=field.name value /> }
                    })}
                    <Hidden name=SHOWN.name value=shown />
                    {ahead.map(|ahead| view! { <p class="callout">{ahead}</p> })}
                    <p>
                        {period}
                        "They become one batch and are locked against changes. \
                         The batch keeps these rows, and can be downloaded again or undone."
                    </p>
                </Confirm>
            </PermissionGate>
        }
    };
    let people = hours.chunk_by(|a, b| a.member_id == b.member_id).collect();
    let last_of = |projects: &&[ProjectHours]| {
        projects.last().map(|hours| hours.member_id.to_string()).unwrap_or_default()
    };
    let Paged { items, next } = Paged::new(people, store::PEOPLE_A_PAGE, last_of);
    let people: Vec<AnyView> = items.into_iter().map(person_rows).collect();
    view! {
        <Card title=summary aside=actions>
            <Table columns=&["Person and project", "Client", ">Entries", ">Duration", ">Hours"]>
                {people}
            </Table>
            <Pager next field=AFTER_PERSON.name />
        </Card>
    }
    .into_any()
}

/// A row with one person's totals, and under it a row for each of their projects.
fn person_rows(projects: &[ProjectHours]) -> AnyView {
    let row = |class: &'static str, name: String, client: Option<String>, entries: i64, seconds: i64| {
        view! {
            <tr class=class>
                <td class="lead"><bdi>{name}</bdi></td>
                <td><bdi>{client}</bdi></td>
                <td class="number" data-label="Entries">{format::number(entries)}</td>
                <td class="number wide-only">{format::total(seconds)}</td>
                <td class="number" data-label="Hours">{format::hours(seconds)}</td>
            </tr>
        }
    };
    let entries = projects.iter().map(|hours| hours.entries).sum();
    let seconds = projects.iter().map(|hours| hours.seconds).sum();
    let person_row = projects.first().map(|hours| row("group", hours.person.clone(), None, entries, seconds));
    let project_rows = projects.iter().map(|hours| {
        let project = hours.project.clone().unwrap_or_else(|| "No project".to_owned());
        row("indented", project, hours.client.clone(), hours.entries, hours.seconds)
    });
    (person_row, project_rows.collect_view()).into_any()
}

#[component]
fn Transfers(transfers: Paged<Transfer>, user: Arc<EffectiveUser>) -> impl IntoView {
    if transfers.items.is_empty() {
        return view! {
            <Empty title="No transfers yet">"Each batch of hours handed on to billing is kept here."</Empty>
        }
        .into_any();
    }
    let rows = transfers.items.into_iter().map(move |transfer| transfer_row(transfer, &user));
    view! {
        <Table columns=&["Period", "Transferred by", ">Entries", ">Hours", ".Actions"]>
            {rows.collect_view()}
        </Table>
        <Pager next=transfers.next />
    }
    .into_any()
}

fn transfer_row(transfer: Transfer, user: &EffectiveUser) -> AnyView {
    let zone = user.time_zone();
    let period = format::date_range(transfer.first_date, transfer.last_date);
    let by = view! {
        <td>
            <bdi>{transfer.transferred_by.clone()}</bdi>
            <small>{format::moment(transfer.transferred_at, zone)}</small>
        </td>
    };
    if let Some(at) = transfer.undone_at {
        let undone =
            format!("Undone by {} on {}", transfer.undone_by.unwrap_or_default(), format::moment(at, zone));
        return view! {
            <tr class="faded">
                <td class="lead"><a class="muted" href=transfer_url(transfer.id)>{period}</a></td>
                {by}
                <td colspan="3" class="number">{undone}</td>
            </tr>
        }
        .into_any();
    }
    let Transfer { id, entries, seconds, .. } = transfer;
    let totals = transfer.changed_from().map(|[entries, seconds]| {
        format!(" Billing got {} hours in {}.", format::hours(seconds), format::entries(entries))
    });
    let differing = (transfer.changed > 0).then(|| {
        let text = format!("See {}", format::count(transfer.changed, "difference", "differences"));
        view! { " " <a href=transfer_url(id)>{text}</a> }
    });
    let changed = (totals.is_some() || differing.is_some())
        .then(|| view! { <small class="error">"Changed since." {totals} {differing}</small> });
    let question = format!("Undo the transfer of {period}?");
    let consequence = format!(
        "Its {} ({} hours) will be unlocked, and wait for transfer again.",
        format::entries(entries),
        format::hours(seconds)
    );
    view! {
        <tr>
            <td class="lead"><a href=format!("/entries?transfer={id}")>{period}</a> {changed}</td>
            {by}
            <td class="number" data-label="Entries">{format::number(entries)}</td>
            <td class="number" data-label="Hours">{format::hours(seconds)}</td>
            <td>
                <div class="actions end">
                    <a class="button" href=format!("/transfer/{id}/download")>"Download CSV"</a>
                    <a class="button" href=format!("/transfer/{id}/download?format=xlsx")>"Excel"</a>
                    {transfer.is_billed.then(|| view! { <Badge text="Billed" /> })}
                    {(can_undo(user, &transfer) && !transfer.is_billed).then(|| view! {
                        <Confirm
                            id=format!("undo-{id}")
                            action=UndoTransfer::PATH
                            button="Undo"
                            question
                            answer="Undo transfer"
                        >
                            <Hidden name="id" value=id />
                            <p>{consequence}</p>
                        </Confirm>
                    })}
                </div>
            </td>
        </tr>
    }
    .into_any()
}
