//! What is set for one person: their working hours, and allowances of their own.

use chrono::NaiveDate;
use leptos::{prelude::*, server_fn::ServerFn};

use crate::{
    format,
    input::Field,
    leave::{
        requests::model::{KIND, YEAR, day_count},
        settings::{
            actions::{DeleteAllowance, DeleteWorkingHours, SetAllowance, SetWorkingHours},
            model::{Allowance, DAYS, Kind, START, WEEKDAYS, WorkingHours},
            store::MOST_LISTED,
        },
    },
    list::{Offer, Pick},
    ui::{Card, Choice, Dialog, DialogButtons, Form, Input, RemoveCell, Select, Table},
};

const HOURS_COLUMNS: &[&str] =
    &["Person", "From", ">Mon", ">Tue", ">Wed", ">Thu", ">Fri", ">Sat", ">Sun", ">Week", ".Actions"];

pub fn working_hours(hours: Vec<WorkingHours>, offer: Offer, today: NaiveDate) -> AnyView {
    let row = |WorkingHours { id, person, start_date, seconds }: WorkingHours| {
        let day = |(field, seconds): (Field, &i32)| {
            view! { <td class="number" data-label=field.label>{format::clock_duration(*seconds)}</td> }
        };
        let start = format::date(start_date);
        let consequence = format!("The hours of {person} from {start} go, and their earlier ones continue.");
        view! {
            <tr>
                <td class="lead"><bdi>{person}</bdi></td>
                <td class="nowrap" data-label="From">{start}</td>
                {WEEKDAYS.into_iter().zip(&seconds).map(day).collect_view()}
                <td class="number" data-label="Week">{format::clock_duration(seconds.iter().sum::<i32>())}</td>
                <RemoveCell action=DeleteWorkingHours::PATH id question="Remove these working hours?" consequence />
            </tr>
        }
        .into_any()
    };
    let input =
        |(place, field): (usize, Field)| view! { <Input field value=if place < 5 { "8" } else { "" } /> };
    let aside = move || {
        view! {
            <Dialog id="hours" button="Set working hours" title="Set working hours">
                <Form id="hours" action=SetWorkingHours::PATH>
                    <Pick offer />
                    <Input field=START kind="date" value=today.to_string() hint="Earlier days keep their hours." />
                    <div class="fields weekdays">{WEEKDAYS.into_iter().enumerate().map(input).collect_view()}</div>
                    <DialogButtons submit="Save hours" />
                </Form>
            </Dialog>
        }
    };
    let list = table(HOURS_COLUMNS, hours.into_iter().map(row).collect());
    view! {
        <Card title="Working hours" aside>
            <p class="muted">"Anyone who is not listed works 8 hours a day from Monday to Friday."</p>
            {list}
        </Card>
    }
    .into_any()
}

pub fn allowances(allowances: Vec<Allowance>, offer: Offer, kinds: &[Kind], year: i32) -> AnyView {
    let row = |Allowance { id, person, kind, days }: Allowance| {
        let consequence = format!("{person} gets the usual days of {kind} in {year}.");
        view! {
            <tr>
                <td class="lead"><bdi>{person}</bdi></td>
                <td><bdi>{kind}</bdi></td>
                <td class="number" data-label="Days">{day_count(days)}</td>
                <RemoveCell action=DeleteAllowance::PATH id question="Remove this allowance?" consequence />
            </tr>
        }
        .into_any()
    };
    let choices: Vec<Choice> = kinds.iter().map(|kind| Choice::new(kind.id, &kind.name)).collect();
    let aside = move || {
        view! {
            <Dialog id="allowance" button="Set an allowance" title="Set an allowance">
                <Form id="allowance" action=SetAllowance::PATH>
                    <Pick offer />
                    <Select field=KIND choices />
                    <div class="fields short">
                        <Input field=YEAR value=year.to_string() />
                        <Input field=DAYS is_number=true />
                    </div>
                    <DialogButtons submit="Save allowance" />
                </Form>
            </Dialog>
        }
    };
    let list = table(&["Person", "Kind", ">Days", ".Actions"], allowances.into_iter().map(row).collect());
    view! {
        <Card title=format!("Allowances in {year}") aside>
            <p class="muted">"For someone with more or fewer days than usual, such as a newcomer."</p>
            {list}
        </Card>
    }
    .into_any()
}

fn table(columns: &'static [&'static str], rows: Vec<AnyView>) -> Option<AnyView> {
    let rest = (rows.len() as i64 == MOST_LISTED)
        .then(|| view! { <p class="muted">"There may be more. Choose a person above to see theirs."</p> });
    (!rows.is_empty()).then(|| view! { <Table columns>{rows}</Table> {rest} }.into_any())
}
