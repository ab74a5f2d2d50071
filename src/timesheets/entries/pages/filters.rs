use chrono::{Datelike, Months, NaiveDate};
use leptos::prelude::*;

use crate::{
    error::AppError,
    format,
    input::{Field, Fields},
    timesheets::entries::{
        filter::{BATCH, CLIENT, Dates, FROM, PERSON, PROJECT, STATUS, TEAM, TEXT, TO, TRANSFER},
        store::Facets,
    },
    ui::{Choice, FilterForm, Here, Hidden, Input, Select},
};

const STATUSES: &[(&str, &str)] = &[
    ("waiting", "Not yet transferred"),
    ("transferred", "Transferred"),
    ("commented", "With open comments"),
];

#[component]
pub(super) fn Filters(query: Fields, facets: Facets, error: Option<AppError>) -> impl IntoView {
    let value = |field: Field| query.get(field.name).unwrap_or_default().to_owned();
    // A picker with nothing to choose between is left out, unless it is in use.
    let picker = |field: Field, choices: Vec<(String, String)>| {
        let choices: Vec<Choice> =
            choices.into_iter().map(|(value, label)| Choice { value, label }).collect();
        let value = value(field);
        let label = if value.parse::<uuid::Uuid>().is_ok() { "(none in these dates)" } else { &value };
        let choices = if value.is_empty() { choices } else { Choice::new(&value, label).among(choices) };
        let is_useful = choices.len() > 1 || !value.is_empty();
        move || is_useful.then(|| view! { <Select field choices value none="All" /> })
    };
    let pickers = [
        picker(PERSON, facets.people),
        picker(TEAM, facets.teams),
        picker(CLIENT, facets.clients),
        picker(PROJECT, facets.projects),
        picker(BATCH, facets.batches),
        picker(STATUS, STATUSES.iter().map(|(value, label)| ((*value).into(), (*label).into())).collect()),
    ];
    let [from, to, text, transfer] = [FROM, TO, TEXT, TRANSFER].map(value);
    let grouping = query.get("by").map(str::to_owned);
    let path = if grouping.is_some() { "/entries/summary" } else { "/entries" };
    let is_filtered = !Here::get()
        .query
        .without("after")
        .without("by")
        .iter()
        .all(|(name, value)| value.is_empty() || name == FROM.name || name == TO.name);
    view! {
        <FilterForm id="entry-filter" action=path error>
            {grouping.map(|by| view! { <Hidden name="by" value=by /> })}
            <Input field=TEXT kind="search" value=text placeholder="Description, project or tag" />
            <Input field=FROM kind="date" value=from />
            <Input field=TO kind="date" value=to />
            <details class="more-filters" open=is_filtered>
                <summary>"More filters"</summary>
                <div>{pickers.map(|picker| picker())}</div>
            </details>
            {(!transfer.is_empty()).then(|| view! {
                <Hidden name=TRANSFER.name value=transfer />
                <span class="badge">"One transfer"</span>
            })}
            <div class="actions">
                <button>"Apply"</button>
                {is_filtered.then(|| view! { <a class="button quiet" href="/entries">"Clear"</a> })}
            </div>
        </FilterForm>
    }
    .into_any()
}

/// Names the period, and steps from month to month with the rest of the filter kept.
#[component]
pub(super) fn MonthLinks(dates: Dates, query: Fields) -> impl IntoView {
    let path = Here::get().path;
    let url = |dates: Dates| dates.into_query(query.clone()).url(&path);
    let step = |month: Option<NaiveDate>, label: &'static str, arrow: &'static str| {
        let href = url(Dates::month_of(month.filter(|month| (1970..=2100).contains(&month.year()))?));
        Some(view! { <a class="button" href=href aria-label=label>{arrow}</a> })
    };
    let month = dates.as_month();
    let period =
        month.map(|month| month.format("%B %Y").to_string()).or(format::period(dates.from, dates.to));
    let period = period.unwrap_or_else(|| "All dates".to_owned());
    view! {
        <div class="period">
            {step(month.map(|month| month - Months::new(1)), "Month before", "‹")}
            <h2>{period}</h2>
            {step(month.map(|month| month + Months::new(1)), "Month after", "›")}
            {if dates == Dates::default() {
                view! { <a href=path.clone()>"Latest month"</a> }.into_any()
            } else {
                view! { <a href=url(Dates::default())>"All dates"</a> }.into_any()
            }}
        </div>
    }
    .into_any()
}
