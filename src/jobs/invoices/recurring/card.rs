use chrono::Months;
use leptos::{prelude::*, server_fn::ServerFn};

use super::{
    actions::{RepeatInvoice, StopRepeating},
    model::{ENDS_ON, Frequency, PERIOD, Repeat, STARTS_ON, Schedule},
    store,
};
use crate::{
    access::{Acting, Action, Allowed, See},
    error::Result,
    format,
    input::Options,
    jobs::invoices::model::Invoice,
    ui::{ActionButton, Card, Choice, Dialog, DialogButtons, Form, Hidden, Input, Select},
};

pub async fn card(tx: &mut Acting, invoice: &Allowed<See<Invoice>>) -> Result<Option<Children>> {
    if invoice.job_id.is_some() {
        return Ok(None);
    }
    let (saved, can_change) = (store::of_invoice(tx, invoice).await?, Repeat::allows(&tx.user, invoice));
    if saved.is_none() && !can_change {
        return Ok(None);
    }
    let (id, has_schedule) = (invoice.id, saved.is_some());
    let text = saved.as_ref().map_or("It does not repeat.".to_owned(), in_words);
    let next_month = tx.user.today().checked_add_months(Months::new(1));
    let Schedule { frequency, next_on, ends_on } =
        saved.unwrap_or(Schedule { frequency: Frequency::Monthly, next_on: next_month, ends_on: None });
    let buttons = move || {
        let choices = Choice::all::<Frequency>();
        view! {
            {has_schedule.then(|| view! { <ActionButton action=StopRepeating::PATH row=id label="Stop" /> })}
            <Dialog id="repeat" button=if has_schedule { "Change" } else { "Repeat" } title="Repeat this invoice">
                <Form id="repeat" action=RepeatInvoice::PATH>
                    <Hidden name="id" value=id />
                    <p>"A copy is drafted each time, with its dates of work moved on. You check and issue it."</p>
                    <Select field=PERIOD choices value=frequency.key() />
                    <div class="fields">
                        <Input field=STARTS_ON kind="date" value=format::date_input(next_on) />
                        <Input field=ENDS_ON kind="date" value=format::date_input(ends_on) hint="Optional." />
                    </div>
                    <DialogButtons submit="Save schedule" />
                </Form>
            </Dialog>
        }
        .into_any()
    };
    Ok(Some(Box::new(move || {
        view! { <Card title="Repeating" aside=move || can_change.then(buttons)><p class="muted">{text}</p></Card> }.into_any()
    })))
}

fn in_words(schedule: &Schedule) -> String {
    let until = schedule.ends_on.map(|day| format!(" until {}", format::date(day))).unwrap_or_default();
    let next = schedule
        .next_on
        .map_or("It has ended.".to_owned(), |day| format!("The next draft is on {}.", format::date(day)));
    format!("{}{until}. {next}", schedule.frequency.label())
}
