mod holidays;
mod kinds;
mod people;

use chrono::Datelike;
use leptos::prelude::*;

use super::{
    model::parse_year,
    store::{self, PEOPLE},
};
use crate::{
    access::Permission,
    error::Result,
    http::Visit,
    leave::{header::Header, requests::model::YEAR},
    list::Pick,
    ui::{FilterForm, Input, Page},
};

pub async fn page(visit: Visit) -> Result<Page> {
    let mut tx = visit.begin().await?;
    tx.user.require_permission(Permission::LeaveManage)?;
    let today = tx.user.today();
    let year = visit.query.read(|f| f.optional(YEAR, parse_year))?.unwrap_or(today.year());
    let person = store::chosen_person(&mut tx, &visit.query).await?;
    let people = PEOPLE.choosing(person).offer(&mut tx).await?;
    let kinds = store::kinds(&mut tx).await?;
    let holidays = store::holidays(&mut tx, year).await?;
    let allowances = store::allowances(&mut tx, year, person).await?;
    let hours = store::working_hours(&mut tx, person).await?;
    Ok(Page::new("Leave settings", move || {
        let (offer, current) = (people.clone(), people.choice(person));
        view! {
            <Header />
            <FilterForm id="filter" action="/leave/settings">
                <Input field=YEAR value=year.to_string() />
                <Pick offer current none="Everyone" />
                <div class="actions"><button>"Show"</button></div>
            </FilterForm>
            {people::working_hours(hours, people.clone(), today)}
            <div class="columns">
                <div class="stacked">
                    {kinds::card(kinds.clone())}
                    {people::allowances(allowances, people, &kinds, year)}
                </div>
                {holidays::card(holidays, year)}
            </div>
        }
        .into_any()
    }))
}
