use axum::response::Response;
use leptos::{prelude::*, server_fn::ServerFn};

use super::{
    actions::AddStretch,
    model::{State, Stretch, stretch_url},
    store::{self, EDITABLE_PEOPLE, SORTS},
};
use crate::{
    error::Result,
    export::Download,
    format,
    http::Visit,
    input::Options,
    list::{Period, Pick, Results},
    ui::{Badge, Choice, Dialog, DialogButtons, Form, Page, Tone},
    work::attendance::{
        header::{FilterBar, Header},
        reach::{ListFilter, VISIBLE_PEOPLE, sees_others},
        times::TimeInputs,
    },
    zone::Zone,
};

pub async fn page(visit: Visit) -> Result<Page> {
    let mut tx = visit.begin().await?;
    let (filter, error) = ListFilter::read(&mut tx, &visit.query, SORTS).await?;
    let rows = store::query(&tx.user, &filter).page::<Stretch>(&mut tx).await?;
    let people = VISIBLE_PEOPLE.choosing(filter.person).offer(&mut tx).await?;
    let editable = EDITABLE_PEOPLE.offer(&mut tx).await?;
    let zone = tx.user.time_zone();
    let sees_others = sees_others(&tx.user);
    let status = error.clone();
    let period = Period::of_address(&tx.user, &visit.query);
    let statuses = Choice::all::<State>();
    let page = Page::new("Stretches", move || {
        let add = (!editable.is_empty()).then(|| {
            view! {
                <Dialog id="add" button="Add a stretch" class="primary" title="Add a stretch">
                    <Form id="add" action=AddStretch::PATH>
                        <Pick offer=editable none="Choose…" />
                        <TimeInputs zone />
                        <DialogButtons submit="Add stretch" />
                    </Form>
                </Dialog>
            }
        });
        let row = move |stretch: Stretch| row(stretch, zone, true);
        view! {
            <Header sees_others>{add}</Header>
            <FilterBar
                sorts=SORTS
                placeholder="Person or day"
                error
                people
                person=filter.person
                statuses
                period
                export="/attendance/stretches/export"
            />
            <Results
                rows
                columns=&["Day", "Person", "Times", "Status", ">Duration"]
                row
                empty="No attendance yet"
            >
                "Each check-in begins a stretch, and the check-out ends it."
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
        .export::<Stretch>(download.named("attendance-stretches"), tx, Stretch::HEADINGS)
        .await?
        .respond()
        .await
}

pub(in crate::work::attendance) fn row(stretch: Stretch, zone: Zone, names_person: bool) -> AnyView {
    view! {
        <tr>
            <td class="lead"><a href=stretch_url(stretch.id)>{stretch.times.day(zone)}</a></td>
            {names_person.then(|| view! { <td><bdi>{stretch.person.clone()}</bdi></td> })}
            <td>{stretch.times.clocks(zone)}</td>
            <td>{badge(&stretch)}</td>
            <td class="number">{stretch.times.seconds().map(format::duration)}</td>
        </tr>
    }
    .into_any()
}

/// Nothing for an ordinary stretch, so that the others stand out.
fn badge(stretch: &Stretch) -> Option<AnyView> {
    let (text, tone) = match stretch.state {
        State::Open => (State::Open.label(), Tone::Good),
        State::Forgotten => (State::Forgotten.label(), Tone::Bad),
        State::Closed if stretch.original().is_none() => ("Added", Tone::Plain),
        State::Closed if stretch.is_corrected => ("Corrected", Tone::Plain),
        State::Closed => return None,
    };
    Some(view! { <Badge text tone /> }.into_any())
}
