//! The team calendar. It says that someone is away, and never why.

use chrono::{Datelike, NaiveDate};
use leptos::prelude::*;
use rust_decimal::Decimal;
use uuid::Uuid;

use super::{
    due::{self, DueDay},
    header::Header,
};
use crate::{
    db::{Paged, column},
    error::Result,
    http::Visit,
    list::{ListQuery, Listing, Month, Sort},
    ui::{Page, Pager},
};

const BY_NAME: &[Sort] = &[Sort::by("name", "Name", "lower(name)", "text")];

#[derive(sqlx::FromRow)]
struct Colleague {
    id: Uuid,
    name: String,
}

pub async fn page(visit: Visit) -> Result<Page> {
    let mut tx = visit.begin().await?;
    let today = tx.user.today();
    let (month, listing) = visit.query.read(|f| (Month::read(f, today), Listing::read(f, BY_NAME)))?;
    let Paged { items: people, next } =
        ListQuery::new("id, name", "colleagues()", "true", &listing).page::<Colleague>(&mut tx).await?;
    let days = due::days(&mut tx, &column(&people, |person| person.id), month.first, month.last()).await?;
    Ok(Page::new("Who is away", move || {
        let heading = |day: NaiveDate| {
            view! {
                <th scope="col" aria-current=(day == today).then_some("date")>
                    <small>{day.format("%a").to_string().chars().take(2).collect::<String>()}</small>
                    {day.day()}
                </th>
            }
        };
        let headings =
            month.first.iter_days().take_while(|day| *day <= month.last()).map(heading).collect_view();
        let row = |person: Colleague| {
            let cells = days.iter().filter(|day| day.user_id == person.id).map(cell).collect_view();
            view! { <tr><th scope="row"><bdi>{person.name}</bdi></th> {cells}</tr> }
        };
        let rows = people.into_iter().map(row).collect_view();
        view! {
            <Header />
            {month.steps(today, None)}
            <div class="card">
                <div class="away-scroll" role="region" aria-label="Calendar" tabindex="0">
                    <table class="away">
                        <thead><tr><th scope="col">"Person"</th> {headings}</tr></thead>
                        <tbody>{rows}</tbody>
                    </table>
                </div>
                <p class="hint">
                    "A is a day away, ½ is half a day, and H is a public holiday. Grey days are not working days."
                </p>
                <Pager next />
            </div>
        }
        .into_any()
    }))
}

fn cell(day: &DueDay) -> AnyView {
    let (class, letter) = match day {
        DueDay { holiday: Some(_), .. } => (Some("holiday"), "H"),
        DueDay { usual: 0, .. } => (Some("off"), ""),
        DueDay { away, .. } if *away >= Decimal::ONE => (Some("on-leave"), "A"),
        DueDay { away, .. } if !away.is_zero() => (Some("half"), "½"),
        _ => (None, ""),
    };
    view! { <td class=class title=day.absence()>{letter}</td> }.into_any()
}
