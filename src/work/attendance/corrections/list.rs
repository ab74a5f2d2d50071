use axum::response::Response;
use leptos::prelude::*;

use super::{
    model::{Correction, Status},
    parts::{self, COLUMNS, RequestMissing},
    store::{self, SORTS},
};
use crate::{
    error::Result,
    export::Download,
    http::Visit,
    list::{Period, Results},
    ui::{Choice, Page},
    work::attendance::{
        header::{FilterBar, Header},
        reach::{ListFilter, VISIBLE_PEOPLE, can_record, sees_others},
    },
};

pub async fn page(visit: Visit) -> Result<Page> {
    let mut tx = visit.begin().await?;
    let (filter, error) = ListFilter::read(&mut tx, &visit.query, SORTS).await?;
    let rows = store::query(&tx.user, &filter).page::<Correction>(&mut tx).await?;
    let people = VISIBLE_PEOPLE.choosing(filter.person).offer(&mut tx).await?;
    let can_record = can_record(&mut tx).await?;
    let user = tx.user.clone();
    let status = error.clone();
    let period = Period::of_address(&tx.user, &visit.query);
    let statuses = Choice::all::<Status>();
    let page = Page::new("Corrections", move || {
        let zone = user.time_zone();
        let sees_others = sees_others(&user);
        let row = move |asked: Correction| parts::row(asked, &user, can_record);
        view! {
            <Header sees_others>
                {can_record.then(|| view! { <RequestMissing zone /> })}
            </Header>
            <FilterBar
                sorts=SORTS
                placeholder="Person or reason"
                error
                people
                person=filter.person
                statuses
                period
                export="/attendance/corrections/export"
            />
            <Results rows columns=COLUMNS row empty="No corrections yet">
                "If the times of one of your stretches are wrong, open it and request a correction."
            </Results>
        }
        .into_any()
    });
    Ok(page.with_status_of(status))
}

pub async fn export(visit: Visit) -> Result<Response> {
    let download = Download::start(&visit).await?;
    let mut tx = visit.begin().await?;
    let (filter, error) = ListFilter::read(&mut tx, &visit.query, SORTS).await?;
    error.map_or(Ok(()), Err)?;
    let query = store::query(&tx.user, &filter);
    query
        .export::<Correction>(download.named("attendance-corrections"), tx, Correction::HEADINGS)
        .await?
        .respond()
        .await
}
