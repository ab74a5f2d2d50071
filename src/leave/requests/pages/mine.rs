use chrono::Datelike;
use leptos::{prelude::*, server_fn::ServerFn};

use super::list::{list, row};
use crate::{
    access::Permission,
    approval::NOTE,
    error::Result,
    http::Visit,
    islands::LiveTotals,
    leave::{
        header::Header,
        requests::{
            actions::{COST_PATH, RequestLeave},
            model::{Balance, FIRST_HALF, KIND, LAST_HALF, YEAR, day_count},
            store,
        },
        settings::{self, model::parse_year},
    },
    list::{FROM, TO},
    ui::{Card, Choice, Empty, Form, Input, Page, PeriodSteps, Select, Table, TextArea},
};

pub async fn mine(visit: Visit) -> Result<Page> {
    if !visit.user()?.holds_as_member(Permission::LeaveRequest) {
        return list(visit).await;
    }
    let mut tx = visit.begin().await?;
    let (me, this_year) = (tx.user.id(), tx.user.today().year());
    let year = visit.query.read(|f| f.optional(YEAR, parse_year))?.unwrap_or(this_year);
    let balances = store::balances(&mut tx, me, year).await?;
    let requests = store::mine(&mut tx, year).await?.items;
    let kinds = settings::open_kinds(&mut tx).await?;
    Ok(Page::new("Leave", move || {
        let url = |year: i32| parse_year(&year.to_string()).ok().map(|year| format!("/leave?year={year}"));
        let neighbours = [url(year - 1), url(year + 1)];
        let current = (year != this_year).then(|| ("/leave".to_owned(), "This year"));
        let requests = if requests.is_empty() {
            view! { <Empty title="No leave yet">"What you request appears here."</Empty> }.into_any()
        } else {
            let rows: Vec<AnyView> = requests.into_iter().map(|asked| row(asked, false)).collect();
            view! { <Table columns=&["Dates", "Kind", "Status", ">Days"]>{rows}</Table> }.into_any()
        };
        view! {
            <Header />
            <PeriodSteps unit="Year" title=year.to_string() neighbours current />
            <div class="columns wide-first leave">
                <div class="stacked">
                    <Card title="Your days">{balance_table(balances)}</Card>
                    <Card title="Your requests">{requests}</Card>
                </div>
                <Card title="Request leave">{form(kinds)}</Card>
            </div>
        }
        .into_any()
    }))
}

fn balance_table(balances: Vec<Balance>) -> AnyView {
    let row = |balance: Balance| {
        view! {
            <tr>
                <td class="lead"><bdi>{balance.kind}</bdi></td>
                <td class="number" data-label="Allowance">
                    {balance.allowance.map_or("No limit".to_owned(), day_count)}
                </td>
                <td class="number" data-label="Carried over">{day_count(balance.carried)}</td>
                <td class="number" data-label="Approved">{day_count(balance.taken)}</td>
                <td class="number" data-label="Waiting">{day_count(balance.waiting)}</td>
                <td class="number" data-label="Left">
                    <strong>{balance.remaining.map_or("–".to_owned(), day_count)}</strong>
                </td>
            </tr>
        }
    };
    view! {
        <Table columns=&["Kind", ">Allowance", ">Carried over", ">Approved", ">Waiting", ">Left"]>
            {balances.into_iter().map(row).collect_view()}
        </Table>
    }
    .into_any()
}

fn form(kinds: Vec<Choice>) -> AnyView {
    if kinds.is_empty() {
        return view! { <p class="muted">"Your organization offers no kind of leave."</p> }.into_any();
    }
    let whole_or = |half: (&str, &str)| Choice::list(&[("whole", "Away all day"), half]);
    view! {
        <LiveTotals action=COST_PATH.to_owned()>
            <Form id="request" action=RequestLeave::PATH>
                <Select field=KIND choices=kinds />
                <div class="fields short">
                    <Input field=FROM kind="date" />
                    <Input field=TO kind="date" hint="Leave it empty for one day." />
                </div>
                <div class="fields short">
                    <Select field=FIRST_HALF choices=whole_or(("afternoon", "Afternoon only")) />
                    <Select field=LAST_HALF choices=whole_or(("morning", "Morning only")) />
                </div>
                <TextArea field=NOTE />
                <p class="callout leave-cost" data-total="cost" aria-live="polite"></p>
                <div class="actions"><button class="primary">"Send request"</button></div>
            </Form>
        </LiveTotals>
    }
    .into_any()
}
