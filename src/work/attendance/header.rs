//! What the section's pages share.

use leptos::prelude::*;

use super::reach::{FROM, PERSON, STATUS, TO};
use crate::{
    error::AppError,
    list::{Filter, Filters, Offer, Pick, Sort},
    ui::{Choice, Here, Input, PageHeader, Tabs},
};

#[component]
pub fn Header(sees_others: bool, children: Children) -> impl IntoView {
    let here = Here::get().path;
    let pages = [
        Some(("/attendance", "Calendar")),
        sees_others.then_some(("/attendance/team", "Who is in")),
        Some(("/attendance/stretches", "Stretches")),
        Some(("/attendance/corrections", "Corrections")),
    ];
    let tabs: Vec<(String, &str, bool)> =
        pages.into_iter().flatten().map(|(path, label)| (path.to_owned(), label, path == here)).collect();
    view! { <PageHeader title="Attendance">{children()}</PageHeader> <Tabs tabs /> }.into_any()
}

/// The form behind a [`ListFilter`](super::reach::ListFilter).
#[component]
pub fn FilterBar(
    sorts: &'static [Sort],
    placeholder: &'static str,
    error: Option<AppError>,
    people: Offer,
    person: Option<uuid::Uuid>,
    statuses: Vec<Choice>,
) -> impl IntoView {
    let current = people.choice(person).or_else(|| {
        let typed = Here::value(PERSON);
        (!typed.is_empty()).then(|| Choice::new(&typed, typed.clone()))
    });
    view! {
        <Filters sorts placeholder error>
            {people.has_several().then(|| view! { <Pick offer=people current none="Everyone" /> })}
            <Filter field=STATUS choices=statuses />
            <Input field=FROM kind="date" value=Here::value(FROM) />
            <Input field=TO kind="date" value=Here::value(TO) />
        </Filters>
    }
    .into_any()
}
