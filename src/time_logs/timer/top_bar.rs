use std::sync::Arc;

use leptos::{prelude::*, server_fn::ServerFn};

use super::actions::{DAY_VIEW, StartTimer, StopTimer};
use crate::{
    access::{EffectiveUser, Permission, RunningTimer},
    format,
    ui::{Form, Hidden, Icon},
};

pub fn load(user: Arc<EffectiveUser>) -> Option<Children> {
    let draw = |timer: Option<RunningTimer>| match timer {
        Some(timer) if timer.may_be_forgotten => forgotten(),
        Some(timer) => running(timer),
        None => idle(),
    };
    user.holds_as_member(Permission::TimeRecord).then(|| -> Children {
        Box::new(move || view! { <div class="timer">{draw(user.timer.clone())}</div> }.into_any())
    })
}

fn idle() -> AnyView {
    view! {
        <Form id="top-timer" action=StartTimer::PATH is_tucked_away=true>
            <button><Icon icon=icondata_lu::LuPlay /> <span>"Start timer"</span></button>
        </Form>
    }
    .into_any()
}

fn running(timer: RunningTimer) -> AnyView {
    let name = timer.work.or(timer.description).unwrap_or_else(|| "Say what for".to_owned());
    view! {
        <a href=DAY_VIEW>
            <bdi>{name}</bdi> " "
            <strong data-seconds=timer.seconds>{format::exact_duration(timer.seconds)}</strong>
        </a>
        <Form id="top-timer" action=StopTimer::PATH is_tucked_away=true>
            <Hidden name="id" value=timer.id />
            <button><Icon icon=icondata_lu::LuSquare /> <span>"Stop timer"</span></button>
        </Form>
    }
    .into_any()
}

fn forgotten() -> AnyView {
    view! { <a class="button" href=DAY_VIEW title="The timer has run for a long time">"Timer?"</a> }
        .into_any()
}
