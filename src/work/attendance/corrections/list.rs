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
    list::Results,
    ui::{Choice, DownloadLinks, Page},
    work::attendance::{
        header::{Header, NarrowingForm},
        reach::{Narrowing, VISIBLE_PEOPLE, can_record, sees_others},
    },
};

pub async fn page(visit: Visit) -> Result<Page> {
    let mut tx = visit.begin().await?;
    let (narrowing, error) = Narrowing::read(&mut tx, &visit.query, SORTS).await?;
    let rows = store::query(&tx.user, &narrowing).page::<Correction>(&mut tx).await?;
    let (people, can_record) = (VISIBLE_PEOPLE.offer(&mut tx).await?, can_record(&mut tx).await?);
    let (user, status) = (tx.user.clone(), error.clone());
    let (query, statuses) = (visit.query, Choice::all::<Status>());
    let page = Page::new("Corrections", move || {
        let (zone, sees_others) = (user.time_zone(), sees_others(&user));
        let row = move |asked: Correction| parts::row(asked, &user, can_record);
        view! {
            <Header sees_others>
                <DownloadLinks path="/attendance/corrections/export" query />
                {can_record.then(|| view! { <RequestMissing zone /> })}
            </Header>
            <NarrowingForm sorts=SORTS placeholder="Person or reason" error people person=narrowing.person statuses />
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
    let (narrowing, error) = Narrowing::read(&mut tx, &visit.query, SORTS).await?;
    error.map_or(Ok(()), Err)?;
    let query = store::query(&tx.user, &narrowing);
    query.export::<Correction>(download, tx, Correction::HEADINGS).await?.send("attendance-corrections").await
}
