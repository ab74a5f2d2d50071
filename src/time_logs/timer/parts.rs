//! The timer within a page.

use leptos::{prelude::*, server_fn::ServerFn};
use uuid::Uuid;

use super::actions::{COUNTS_ALL, DescribeTimer, DiscardTimer, StartTimer, StopTimer, current_work};
use crate::{
    access::RunningTimer,
    format,
    input::Field,
    list::{Offer, Pick},
    time_logs::logs::model::{DESCRIPTION, DURATION, PROJECT},
    ui::{Card, Confirm, Form, Hidden, Icon, Input},
    zone::Zone,
};

const WORKED: Field = Field { label: "How long did you work?", ..DURATION };

/// Starts the timer on a project or a task, with one click.
#[component]
pub fn StartButton(
    #[prop(into)] id: String,
    work: Option<Uuid>,
    #[prop(optional_no_strip)] description: Option<String>,
) -> impl IntoView {
    view! {
        <Form id action=StartTimer::PATH class="inline">
            {work.map(|value| view! { <Hidden name=PROJECT.name value /> })}
            {description.map(|value| view! { <Hidden name=DESCRIPTION.name value /> })}
            <button><Icon icon=icondata_lu::LuPlay /> "Start"</button>
        </Form>
    }
    .into_any()
}

#[component]
pub fn TimerCard(running: Option<RunningTimer>, zone: Zone, offer: Offer) -> impl IntoView {
    let Some(timer) = running else {
        return view! {
            <Card title="Timer">
                <Form id="start" action=StartTimer::PATH>
                    <Pick offer none="No project" />
                    <Input field=DESCRIPTION />
                    <div class="actions"><button><Icon icon=icondata_lu::LuPlay /> "Start"</button></div>
                </Form>
            </Card>
        }
        .into_any();
    };
    let (id, since) = (timer.id, format::moment(timer.started_at, zone));
    let loss = format!("The time since {since} is not logged.");
    let aside = move || {
        view! {
            <Confirm
                id="discard"
                action=DiscardTimer::PATH
                button="Discard"
                question="Discard this timer?"
                answer="Discard timer"
            >
                <Hidden name="id" value=id />
                <p>{loss}</p>
            </Confirm>
        }
    };
    let (current, description) = (current_work(&timer), timer.description.unwrap_or_default());
    let inputs = move || {
        view! {
            <Hidden name="id" value=id />
            <Pick offer current none="No project" />
            <Input field=DESCRIPTION value=description />
        }
    };
    let form = if timer.may_be_forgotten {
        let length = format::total(timer.seconds / 60 * 60);
        view! {
            <Form id="stop" action=StopTimer::PATH>
                <p class="callout">{format!("It has been running since {since}, for {length}. Was it left on?")}</p>
                {inputs()}
                <Input field=WORKED hint="Counted from its start. Such as 1:30, 1.5 or 90m." />
                <div class="actions">
                    <button class="primary">"Log this much"</button>
                    <button name=COUNTS_ALL value="true">"Count all of it"</button>
                </div>
            </Form>
        }
        .into_any()
    } else {
        view! {
            <Form id="describe" action=DescribeTimer::PATH>
                <p class="muted">{format!("Running since {since}.")}</p>
                {inputs()}
                <div class="actions">
                    <button>"Save"</button>
                    <button class="primary" formaction=StopTimer::PATH>"Stop and log"</button>
                </div>
            </Form>
        }
        .into_any()
    };
    view! { <Card title="Timer" aside>{form}</Card> }.into_any()
}
