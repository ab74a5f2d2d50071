use axum::response::Response;
use leptos::prelude::*;

use crate::{
    approval::Status,
    error::Result,
    http::Visit,
    leave::{
        header::Header,
        requests::{
            model::{KIND, Request, STATUS, day_count, request_url},
            store::{self, SORTS},
        },
        settings,
    },
    list::{self, Filter, Filters, Period, Results},
    ui::{Choice, Page},
};

pub async fn list(visit: Visit) -> Result<Page> {
    let mut tx = visit.begin().await?;
    let (rows, error) = list::page(&mut tx, &visit, store::list).await?;
    let kinds = settings::open_kinds(&mut tx).await?;
    let period = Period::of_address(&tx.user, &visit.query);
    let statuses = Choice::those(|status: Status| status != Status::Reopened);
    let refusal = error.clone();
    let page = Page::new("Leave requests", move || {
        let row = |asked: Request| row(asked, true);
        view! {
            <Header />
            <Filters sorts=SORTS placeholder="Person, kind or note" error period export="/leave/requests/export">
                <Filter field=STATUS choices=statuses />
                <Filter field=KIND choices=kinds />
            </Filters>
            <Results rows columns=&["Dates", "Person", "Kind", "Status", ">Days"] row empty="No requests yet">
                "Your own requests appear here, and those of the people whose leave you decide."
            </Results>
        }
        .into_any()
    });
    Ok(page.with_status_of(refusal))
}

pub async fn export(visit: Visit) -> Result<Response> {
    list::export::<Request>(&visit, store::list, Request::HEADINGS).await
}

pub(super) fn row(asked: Request, names_person: bool) -> AnyView {
    view! {
        <tr>
            <td class="lead"><a href=request_url(asked.id)>{asked.span.in_words()}</a></td>
            {names_person.then(|| view! { <td><bdi>{asked.person}</bdi></td> })}
            <td><bdi>{asked.kind}</bdi></td>
            <td>{asked.decision.status.badge()}</td>
            <td class="number" data-label="Days">{day_count(asked.days)}</td>
        </tr>
    }
    .into_any()
}
