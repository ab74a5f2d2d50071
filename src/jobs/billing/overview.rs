//! The hours that wait to be billed, by customer.

use leptos::{prelude::*, server_fn::ServerFn};

use super::{
    drafts::{DraftFromHours, EVERY_CUSTOMER, LINES, LinesBy, ROUNDING, Rounding, TIMESHEET},
    header::Header,
    hours::{
        backlog,
        model::{Backlog, Filter, Ready, hours_url},
    },
    values::by_currency,
};
use crate::{
    access::Permission,
    customers::guard::CUSTOMER,
    error::Result,
    format,
    http::Visit,
    list::{Dates, FROM, Filters, Period, TO},
    ui::{Checkbox, Choice, Empty, Form, Hidden, Page, Select, Table},
};

pub async fn page(visit: Visit) -> Result<Page> {
    let mut tx = visit.begin().await?;
    if !tx.user.has_permission(Permission::InvoicesView) {
        return Ok(Page::redirect("/billing/rates"));
    }
    let (dates, error) = visit.query.read_partly(Dates::read);
    let Backlog { ready, blocked, .. } = backlog(&mut tx, dates, None).await?;
    let period = Period::of_address(&tx.user, &visit.query);
    let can_draft = tx.user.has_permission(Permission::InvoicesManage);
    let refusal = error.clone();
    let page = Page::new("Billing", move || {
        let blocked = (blocked > 0).then(|| {
            let text = format!(
                "{} hours have no rate, project or customer, so they can't be billed. ",
                format::hours(blocked)
            );
            view! { <p class="callout"><span>{text} <a href=hours_url(dates)>"See which."</a></span></p> }
        });
        // An open end stands for the first or last day shown, so hours that arrive meanwhile beyond it stay unbilled.
        let from = dates.from.or(ready.iter().map(|hours| hours.first_day).min());
        let to = dates.to.or(ready.iter().map(|hours| hours.last_day).max());
        let body = match from.zip(to).filter(|_| !ready.is_empty()) {
            Some((from, to)) if can_draft => form(ready, dates, [from, to].map(|day| day.to_string())),
            Some(_) => table(ready, dates, false),
            None => view! {
                <Empty title="Nothing is ready to bill">
                    "Billable hours appear here once they are transferred and have a rate."
                </Empty>
            }
            .into_any(),
        };
        view! { <Header /> <Filters error period /> {blocked} <div class="card">{body}</div> }.into_any()
    });
    Ok(page.with_status_of(refusal))
}

fn form(ready: Vec<Ready>, dates: Dates, [from, to]: [String; 2]) -> AnyView {
    view! {
        <Form id="draft" action=DraftFromHours::PATH>
            <Hidden name=FROM.name value=from />
            <Hidden name=TO.name value=to />
            <div class="fields draft-options">
                <Select field=LINES choices={Choice::all::<LinesBy>()} />
                <Select field=ROUNDING choices={Choice::all::<Rounding>()} />
                <Checkbox field=TIMESHEET checked=true />
            </div>
            {table(ready, dates, true)}
        </Form>
    }
    .into_any()
}

fn table(ready: Vec<Ready>, dates: Dates, can_draft: bool) -> AnyView {
    let button = move |value: String, text: &'static str, label: String| {
        let class = (value == EVERY_CUSTOMER).then_some("primary");
        let button =
            view! { <button class=class name=CUSTOMER.name value=value aria-label=label>{text}</button> };
        view! { <td><div class="actions end">{can_draft.then_some(button)}</div></td> }
    };
    let total = (ready.len() > 1).then(|| {
        let seconds: i64 = ready.iter().map(|hours| hours.seconds).sum();
        let value =
            by_currency(ready.iter().map(|hours| (hours.currency, hours.currency.round(hours.value))));
        view! {
            <tr class="group">
                <td class="lead" colspan="2">"Total"</td>
                <td class="number" data-label="Hours">{format::hours(seconds)}</td>
                <td class="number" data-label="Value">{value}</td>
                {button(EVERY_CUSTOMER.to_owned(), "Draft all", "Draft all invoices".to_owned())}
            </tr>
        }
    });
    let row = move |hours: Ready| {
        let href = Filter { dates, customer: Some(hours.customer_id), ..Filter::default() }.url();
        let label = format!("Draft invoice for {}", hours.customer);
        view! {
            <tr>
                <td class="lead"><a href=href><bdi>{hours.customer}</bdi></a></td>
                <td>{format::date_range(hours.first_day, hours.last_day)}</td>
                <td class="number" data-label="Hours">{format::hours(hours.seconds)}</td>
                <td class="number" data-label="Value">{hours.currency.money(hours.value)}</td>
                {button(hours.customer_id.to_string(), "Draft invoice", label)}
            </tr>
        }
    };
    view! {
        <Table columns=&["Customer", "Worked", ">Hours", ">Value before tax", ".Actions"]>
            {ready.into_iter().map(row).collect_view()} {total}
        </Table>
    }
    .into_any()
}
