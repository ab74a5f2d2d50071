use leptos::{prelude::*, server_fn::ServerFn};

use crate::{
    leave::{
        requests::model::day_count,
        settings::{
            actions::{CreateLeaveKind, UpdateLeaveKind},
            model::{ARCHIVED, CARRY_OVER, KIND_NAME, Kind, YEARLY_DAYS},
        },
    },
    ui::{Card, Checkbox, Dialog, DialogButtons, Form, Input, Table, Version},
};

pub fn card(kinds: Vec<Kind>) -> AnyView {
    let aside = || {
        view! {
            <Dialog id="kind" button="Add a kind" title="Add a kind of leave">
                <Form id="kind" action=CreateLeaveKind::PATH>
                    {inputs(Kind::default())}
                    <DialogButtons submit="Add kind" />
                </Form>
            </Dialog>
        }
    };
    view! {
        <Card title="Kinds of leave" aside>
            <Table columns=&["Kind", ">Days a year", ">Carry-over", ".Actions"]>
                {kinds.into_iter().map(row).collect_view()}
            </Table>
        </Card>
    }
    .into_any()
}

fn row(kind: Kind) -> AnyView {
    let Kind { id, name, yearly_days, carry_over_days, is_archived, version } = kind.clone();
    view! {
        <tr>
            <td class="lead"><bdi>{name}</bdi> <small>{is_archived.then_some(ARCHIVED.label)}</small></td>
            <td class="number" data-label="Days a year">{yearly_days.map_or("No limit".to_owned(), day_count)}</td>
            <td class="number" data-label="Carry-over">{day_count(carry_over_days)}</td>
            <td>
                <div class="actions end">
                    <Dialog id=format!("kind-{id}") button="Edit" title="Edit this kind of leave">
                        <Form id=format!("kind-{id}") action=UpdateLeaveKind::PATH>
                            <Version id version />
                            {inputs(kind)}
                            <Checkbox field=ARCHIVED checked=is_archived />
                            <DialogButtons submit="Save kind" />
                        </Form>
                    </Dialog>
                </div>
            </td>
        </tr>
    }
    .into_any()
}

fn inputs(kind: Kind) -> AnyView {
    view! {
        <Input field=KIND_NAME value=kind.name />
        <Input
            field=YEARLY_DAYS
            value=kind.yearly_days.map(day_count).unwrap_or_default()
            is_number=true
            hint="For everyone who has no allowance of their own. Leave it empty for no limit."
        />
        <Input
            field=CARRY_OVER
            value=day_count(kind.carry_over_days)
            is_number=true
            hint="Up to this many unused days are added to the next year."
        />
    }
    .into_any()
}
