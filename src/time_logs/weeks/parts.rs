//! How a timesheet is drawn on the pages that are not its own.

use leptos::{prelude::*, server_fn::ServerFn};

use super::{
    actions::{ApproveWeeks, RejectWeek, ReopenWeek, WithdrawWeek},
    model::{Decide, Reopen, Timesheet, Withdraw},
};
use crate::{
    access::{Action, EffectiveUser},
    approval::{Status, StepWithNote},
    list::Month,
    time_logs::sheet::model::MyWeek,
    ui::ActionButton,
};

/// Where my week stands: each timesheet that holds some of its days, and the last word on those that are open.
pub fn standing(user: &EffectiveUser, mine: &MyWeek) -> Vec<AnyView> {
    let sent_back = (mine.timesheets.iter())
        .find(|sheet| mine.week.days().any(|day| sheet.covers(day) && mine.is_open(day)))
        .filter(|sheet| sheet.decision.decider.is_some());
    let line = |sheet: &Timesheet| {
        let is_whole = (sheet.first_day, sheet.last_day) == (mine.week.first, mine.week.last());
        let dates = (!is_whole).then(|| format!("{}: ", sheet.dates()));
        let words = match sheet.decision.status {
            Status::Pending => "Submitted, and waiting for approval.".to_owned(),
            Status::Approved if sheet.is_transferred => {
                format!("{}, and transferred to billing.", sheet.decision.in_words())
            }
            Status::Approved => format!("{}.", sheet.decision.in_words()),
            _ => format!("{}. Correct it, and submit it again.", sheet.decision.in_words()),
        };
        let note =
            sheet.decision.decision_note.clone().map(|note| view! { <p class="prose" dir="auto">{note}</p> });
        let class = if sheet.decision.status == Status::Rejected { "alert" } else { "callout" };
        let steps = steps(user, sheet);
        view! {
            <div class=class>
                <div class="week-bar"><p>{dates} <bdi>{words}</bdi></p> <div class="actions">{steps}</div></div>
                {note}
            </div>
        }
        .into_any()
    };
    let locked = mine.locked.first().map(|day| {
        let text =
            format!("{} is locked, so its days can't be changed or submitted.", Month::of(*day).name());
        view! { <p class="callout">{text}</p> }.into_any()
    });
    let sheets = mine.timesheets.iter().filter(|sheet| sheet.decision.status.stands()).chain(sent_back);
    locked.into_iter().chain(sheets.map(line)).collect()
}

/// The buttons for what the reader may do next.
pub fn steps(user: &EffectiveUser, week: &Timesheet) -> AnyView {
    let id = week.id;
    match week.decision.status {
        Status::Pending if Withdraw::allows(user, week) => {
            view! { <ActionButton action=WithdrawWeek::PATH row=id label="Withdraw" /> }.into_any()
        }
        Status::Pending if Decide::allows(user, week) => view! {
            <StepWithNote action=RejectWeek::PATH id button="Reject" question="Reject this week?" answer="Reject week">
                "They get it back with your note, and can submit it again."
            </StepWithNote>
            <ActionButton action=ApproveWeeks::PATH row=id label="Approve" />
        }
        .into_any(),
        Status::Approved if !week.is_transferred && Reopen::allows(user, week) => view! {
            <StepWithNote action=ReopenWeek::PATH id button="Reopen" question="Reopen this week?" answer="Reopen week">
                "Its entries are deleted, with their comments and any change made to them since. \
                 The logged time stays, and can be corrected and submitted again."
            </StepWithNote>
        }
        .into_any(),
        _ => ().into_any(),
    }
}
