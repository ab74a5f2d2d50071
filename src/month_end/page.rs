use chrono::{Datelike, Days, NaiveDate};
use leptos::prelude::*;

use super::{lock, open::Steps, people, takes_part};
use crate::{
    error::{AppError, Result},
    http::Visit,
    list::Month,
    ui::{Card, LinkList, Page, PageHeader},
};

/// Up to this day of a month, the page opens on the month before.
const CLOSING_DAYS: u32 = 20;

fn usual_day(today: NaiveDate) -> NaiveDate {
    if today.day() > CLOSING_DAYS { today } else { today - Days::new(today.day().into()) }
}

pub async fn page(visit: Visit) -> Result<Page> {
    let mut tx = visit.begin().await?;
    if !takes_part(&tx.user) {
        return Err(AppError::forbidden(
            "Closing a month is for those who approve, transfer, bill or run payroll.",
        ));
    }
    let today = tx.user.today();
    let month = visit.query.read(|f| Month::read(f, usual_day(today)))?;
    let people = people::step(&mut tx, month, visit.query.flag(people::EVERYONE)).await?;
    let Steps { open, hand_on, unfinished } = Steps::load(&mut tx, month).await?;
    let lock = lock::step(&mut tx, month, unfinished).await?;
    Ok(Page::new("Month's end", move || {
        let open: Children = Box::new(|| {
            view! { <LinkList items=open when_empty="Nothing that is yours to settle is open." /> }.into_any()
        });
        let hand_on: Option<Children> = (!hand_on.is_empty())
            .then(|| Box::new(|| view! { <LinkList items=hand_on when_empty="" /> }.into_any()) as Children);
        let steps = [
            ("Check everyone's hours", people),
            ("Settle what is open", Some(open)),
            ("Transfer, bill and export", hand_on),
            ("Lock the month", Some(lock)),
        ];
        let shown = steps.into_iter().filter_map(|(title, body)| Some((title, body?)));
        let card = |(number, (title, body)): (u8, (&str, Children))| {
            view! { <Card title=format!("{number}. {title}")>{body()}</Card> }
        };
        view! {
            <PageHeader title="Month's end" lead="You see the steps that are yours to do." />
            {month.steps(today, None)}
            <div class="stacked month-steps">{(1..).zip(shown).map(card).collect_view()}</div>
        }
        .into_any()
    }))
}
