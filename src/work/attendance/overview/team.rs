use axum::response::Response;
use leptos::prelude::*;

use super::{
    model::{Day, InOrOut, MonthTotal, Presence},
    store::{self, SORTS},
};
use crate::{
    access::Acting,
    error::{AppError, Result},
    export::{Download, FORMAT},
    format,
    http::Visit,
    input::{Options, Reader},
    list::{Filter, Filters, Listing, MONTH, Month, Results},
    ui::{Badge, Card, Choice, FilterForm, Input, Page, Select, Tone},
    work::attendance::{
        header::Header,
        reach::{STATUS, sees_others},
    },
    zone::Zone,
};

async fn begin(visit: &Visit) -> Result<Acting> {
    let tx = visit.begin().await?;
    let refusal = || AppError::forbidden("You may see your own attendance, but nobody else's.");
    sees_others(&tx.user).then_some(tx).ok_or_else(refusal)
}

fn read(f: &mut Reader) -> (Listing, Option<InOrOut>) {
    (Listing::read(f, SORTS), f.optional(STATUS, InOrOut::parse))
}

pub async fn page(visit: Visit) -> Result<Page> {
    let mut tx = begin(&visit).await?;
    let ((listing, in_or_out), error) = visit.query.read_partly(read);
    let rows = store::presence(&tx.user, &listing, in_or_out).page::<Presence>(&mut tx).await?;
    let zone = tx.user.time_zone();
    let month = Month::of(tx.user.today());
    let status = error.clone();
    let choices = Choice::all::<InOrOut>();
    let page = Page::new("Who is in", move || {
        let row = move |presence: Presence| row(presence, zone);
        view! {
            <Header sees_others=true />
            <Filters sorts=SORTS placeholder="Name" error export="/attendance/team/export">
                <Filter field=STATUS choices />
            </Filters>
            <Results
                rows
                columns=&["Person", "Now", ">Counted today", ">This month"]
                row
                empty="Nobody here yet"
            >
                "The people whose attendance you may see appear here."
            </Results>
            <Card title="Monthly export">
                <p class="muted">
                    "The month has a line for each person and day. The summary has one for each person, \
                     also for those who never checked in."
                </p>
                <FilterForm id="monthly-export" action="/attendance/team/month">
                    <Input field=MONTH kind="month" value=month.key() placeholder="2026-03" />
                    <Select
                        field=FORMAT
                        choices=Choice::list(&[("csv", "CSV"), ("xlsx", "Excel workbook")])
                    />
                    <div class="actions">
                        <button>"Download month"</button>
                        <button formaction="/attendance/team/summary">"Download summary"</button>
                    </div>
                </FilterForm>
            </Card>
        }
        .into_any()
    });
    Ok(page.with_status_of(status))
}

fn row(presence: Presence, zone: Zone) -> AnyView {
    let (text, tone) = if presence.in_since.is_some() { ("In", Tone::Good) } else { ("Out", Tone::Plain) };
    let since = presence.in_since.map(|at| format!(" since {}", format::moment(at, zone)));
    let since =
        since.or(presence.last_out.map(|at| format!(" last checked out {}", format::moment(at, zone))));
    let forgotten = (presence.forgotten > 0).then(|| {
        let text = format::count(presence.forgotten, "forgotten check-out", "forgotten check-outs");
        view! { <small class="error">{text}</small> }
    });
    view! {
        <tr>
            <td class="lead">
                <a href=format!("/attendance?user_id={}", presence.id)><bdi>{presence.person}</bdi></a>
                {forgotten}
            </td>
            <td class="presence"><Badge text tone /> <span class="muted">{since}</span></td>
            <td class="number" data-label="Counted today">{format::total(presence.seconds_today)}</td>
            <td class="number" data-label="This month">{format::total(presence.seconds_this_month)}</td>
        </tr>
    }
    .into_any()
}

pub async fn export(visit: Visit) -> Result<Response> {
    let download = Download::start(&visit).await?;
    let tx = begin(&visit).await?;
    let (listing, in_or_out) = visit.query.read(read)?;
    let query = store::presence(&tx.user, &listing, in_or_out);
    query.export::<Presence>(download.named("who-is-in"), tx, Presence::HEADINGS).await?.respond().await
}

pub async fn export_month(visit: Visit) -> Result<Response> {
    let download = Download::start(&visit).await?;
    let mut tx = begin(&visit).await?;
    let month = visit.query.read(|f| Month::read(f, tx.user.today()))?;
    let export = download
        .named(format!("attendance-{}", month.key()))
        .write(Day::HEADINGS, store::days(&mut tx, month, None))
        .await?;
    drop(tx);
    export.respond().await
}

pub async fn export_summary(visit: Visit) -> Result<Response> {
    let download = Download::start(&visit).await?;
    let mut tx = begin(&visit).await?;
    let month = visit.query.read(|f| Month::read(f, tx.user.today()))?;
    let export = download
        .named(format!("attendance-summary-{}", month.key()))
        .write(MonthTotal::HEADINGS, store::month_totals(&mut tx, month))
        .await?;
    drop(tx);
    export.respond().await
}
