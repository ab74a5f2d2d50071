//! The questions that a person answers when a file can be read in more than one way.

use chrono::NaiveDate;
use leptos::{prelude::*, server_fn::ServerFn};
use uuid::Uuid;

use crate::{
    timesheets::imports::{
        reader::{Column, DateOrder},
        uploads::{
            actions::ReadUpload,
            model::{COLUMN, DATE_ORDER, Reading, WHOSE},
        },
    },
    ui::{Card, Choice, Form, Hidden, Input, Select, Table},
};

#[component]
pub(super) fn DateOrderStep(
    id: Uuid,
    line: u64,
    text: String,
    day_first: NaiveDate,
    month_first: NaiveDate,
) -> impl IntoView {
    let answer = |order: DateOrder, date: NaiveDate| {
        let label = format!("{} ({})", date.format("%-d %B %Y"), order.in_words());
        view! { <button name=DATE_ORDER.name value=order.as_str()>{label}</button> }
    };
    let answers = [answer(DateOrder::DayFirst, day_first), answer(DateOrder::MonthFirst, month_first)];
    view! {
        <Card title="Which date is this?">
            <p>
                "The dates in this file can be read in two ways. On line " {line}
                " it says " <code>{text}</code> "."
            </p>
            <Form id="date-order" action=ReadUpload::PATH>
                <Hidden name="id" value=id />
                <div class="actions">{answers}</div>
            </Form>
            <p class="muted">"Your answer holds for the whole file."</p>
        </Card>
    }
}

#[component]
pub(super) fn YearStep(id: Uuid, line: u64, text: String) -> impl IntoView {
    view! {
        <Card title="Is the year last?">
            <p>
                "On line " {line} " it says " <code>{text}</code>
                ". If the year comes first, save the file with four-digit years and upload it again."
            </p>
            <Form id="date-order" action=ReadUpload::PATH>
                <Hidden name="id" value=id />
                <div class="actions">
                    <button name=DATE_ORDER.name value=DateOrder::DayFirst.as_str()>
                        "Yes: day, month, year"
                    </button>
                </div>
            </Form>
        </Card>
    }
}

#[component]
pub(super) fn MappingStep(id: Uuid, reading: Reading) -> impl IntoView {
    view! {
        <Card title="What is in each column?">
            <p class="muted">
                "This is not a format that Vantage knows, so check its guess. \
                 Your answer is remembered for files with this header."
            </p>
            <MappingForm id reading />
        </Card>
    }
}

#[component]
pub(super) fn MappingForm(id: Uuid, reading: Reading) -> impl IntoView {
    let Reading { description, options, .. } = reading;
    let mapping = options.mapping.unwrap_or(description.mapping);
    let rows = move || {
        let row = |(place, name): (usize, &String)| {
            let samples: Vec<&str> = description
                .samples
                .iter()
                .filter_map(|row| row.get(place))
                .map(String::as_str)
                .filter(|cell| !cell.is_empty())
                .collect();
            let samples = samples.join("  ·  ");
            let name = if name.is_empty() { format!("Column {}", place + 1) } else { name.clone() };
            let value = mapping.get(place).copied().flatten().map_or("", Column::key);
            let choices =
                Column::ALL.iter().map(|column| Choice::new(column.key(), column.label())).collect();
            view! {
                <tr>
                    <td class="lead"><strong><bdi>{name.clone()}</bdi></strong></td>
                    <td class="muted" dir="auto">{samples}</td>
                    <td class="control">
                        <Select field=COLUMN row=(place, name) choices value none="Leave out" />
                    </td>
                </tr>
            }
        };
        description.header.iter().enumerate().map(row).collect_view()
    };
    let orders = Choice::list(&[("dmy", "Day first"), ("mdy", "Month first")]);
    view! {
        <Form id="mapping" action=ReadUpload::PATH>
            <Hidden name="id" value=id />
            <Table columns=&["Column", "First values", "Holds"]>{rows()}</Table>
            <div class="fields">
                <Select
                    field=DATE_ORDER
                    choices=orders
                    none="As the file shows"
                    value=options.date_order.map_or("", DateOrder::as_str)
                />
                <Input
                    field=WHOSE
                    value=options.person.unwrap_or_default()
                    hint="A name, for rows that name nobody."
                />
            </div>
            <div class="actions"><button class="primary">"Read the file"</button></div>
        </Form>
    }
    .into_any()
}
