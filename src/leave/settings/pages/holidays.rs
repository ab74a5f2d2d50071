use leptos::{prelude::*, server_fn::ServerFn};
use uuid::Uuid;

use crate::{
    format,
    leave::settings::{
        actions::{CreateHoliday, DeleteHoliday, ImportHolidays},
        model::{DATE, FILE, HOLIDAY_NAME, Holiday},
    },
    ui::{Card, Dialog, DialogButtons, FileInput, Form, Input, RemoveCell, Table},
};

pub fn card(holidays: Vec<(Uuid, Holiday)>, year: i32) -> AnyView {
    let row = |(id, Holiday { date, name }): (Uuid, Holiday)| {
        let consequence = format!("{name}, on {}, becomes an ordinary day.", format::date(date));
        view! {
            <tr>
                <td class="lead"><bdi>{name}</bdi></td>
                <td class="nowrap">{format!("{} {}", date.format("%a"), format::date(date))}</td>
                <RemoveCell action=DeleteHoliday::PATH id question="Remove this holiday?" consequence />
            </tr>
        }
    };
    let list = if holidays.is_empty() {
        view! { <p class="muted">"None in this year. A holiday has no hours due, and costs no leave."</p> }
            .into_any()
    } else {
        view! { <Table columns=&["Holiday", "Date", ".Actions"]>{holidays.into_iter().map(row).collect_view()}</Table> }
            .into_any()
    };
    let aside = || {
        view! {
            <Dialog id="import" button="Import" title="Import public holidays">
                <Form id="import" action=ImportHolidays::PATH has_file=true>
                    <FileInput field=FILE hint="An .ics file of up to 1 MB. Each whole day in it becomes a holiday." />
                    <DialogButtons submit="Import holidays" />
                </Form>
            </Dialog>
            <Dialog id="holiday" button="Add a holiday" title="Add a public holiday">
                <Form id="holiday" action=CreateHoliday::PATH>
                    <Input field=HOLIDAY_NAME />
                    <Input field=DATE kind="date" />
                    <DialogButtons submit="Add holiday" />
                </Form>
            </Dialog>
        }
    };
    view! { <Card title=format!("Public holidays in {year}") aside>{list}</Card> }.into_any()
}
