use leptos::{prelude::*, server_fn::ServerFn};

use super::list::row;
use crate::{
    access::{Action, EffectiveUser, See},
    approval::{Status, StepWithNote},
    error::Result,
    http::Visit,
    leave::{
        requests::{
            actions::{ApproveLeave, CancelLeave, RejectLeave, WithdrawLeave},
            model::{Cancel, Decide, Request, Withdraw, YearCost, days},
            store::{self, guard_request},
        },
        sees_leave_of_others,
    },
    list::{Few, Month},
    ui::{ActionButton, Card, Fact, Page, PageHeader, Table},
};

pub async fn detail(visit: Visit) -> Result<Page> {
    let mut tx = visit.begin().await?;
    let user = tx.user.clone();
    let asked = guard_request::<See<Request>>(&mut tx, visit.id()?).await?.into_row();
    let cost = store::cost(&mut tx, asked.user_id, asked.kind_id, asked.span).await?;
    let others = if sees_leave_of_others(&user) {
        Some(store::at_the_same_time(&mut tx, &asked).await?)
    } else {
        None
    };
    let title = format!("{}: {}", asked.person, asked.kind);
    Ok(Page::new(title.clone(), move || {
        let status = asked.decision.status;
        let parent =
            if asked.user_id == user.id() { ("/leave", "My leave") } else { ("/leave/requests", "Requests") };
        let cost = if status.stands() && !cost.is_empty() {
            cost.iter().map(YearCost::in_words).collect::<Vec<_>>().join("\n")
        } else {
            days(asked.days)
        };
        let others = others.map(|others| also_away(others, Month::of(asked.span.first_day)));
        let (steps, lead) = (steps(&user, &asked), asked.span.in_words());
        view! {
            <PageHeader title lead parent=(parent.0.to_owned(), parent.1)>{steps}</PageHeader>
            <div class="columns">
                <Card title="Request" aside=move || status.badge()>
                    <dl class="facts">
                        <Fact label="Working days" value=cost />
                        <Fact label="Note" value=asked.note />
                        <Fact label="Status" value=asked.decision.in_words() />
                        <Fact label="Reply" value=asked.decision.decision_note />
                    </dl>
                </Card>
                {others}
            </div>
        }
        .into_any()
    }))
}

fn steps(user: &EffectiveUser, asked: &Request) -> AnyView {
    let id = asked.id;
    match asked.decision.status {
        Status::Pending if Withdraw::allows(user, asked) => {
            view! { <ActionButton action=WithdrawLeave::PATH row=id label="Withdraw" /> }.into_any()
        }
        Status::Pending if Decide::allows(user, asked) => view! {
            <StepWithNote
                action=RejectLeave::PATH
                id
                button="Reject"
                question="Reject this leave?"
                answer="Reject leave"
            >
                "They are told, with your note."
            </StepWithNote>
            <ActionButton action=ApproveLeave::PATH row=id label="Approve" />
        }
        .into_any(),
        Status::Approved if Cancel::allows(user, asked) => view! {
            <StepWithNote
                action=CancelLeave::PATH
                id
                button="Cancel leave"
                question="Cancel this leave?"
                answer="Yes, cancel it"
            >
                "Its days go back to the balance, and their hours are due again."
            </StepWithNote>
        }
        .into_any(),
        _ => ().into_any(),
    }
}

fn also_away(others: Few<Request>, month: Month) -> AnyView {
    let href = format!("/leave/calendar?month={}", month.key());
    let more = (others.more > 0).then(|| view! { <p class="muted">"The calendar has the rest."</p> });
    let list = if others.items.is_empty() {
        view! { <p class="muted">"Nobody else whose leave you may see is away on these days."</p> }.into_any()
    } else {
        let rows: Vec<AnyView> = others.items.into_iter().map(|other| row(other, true)).collect();
        view! { <Table columns=&["Dates", "Person", "Kind", "Status", ">Days"]>{rows}</Table> }.into_any()
    };
    let aside = || view! { <a href=href>"Calendar"</a> };
    view! { <Card title="Also away" aside>{list} {more}</Card> }.into_any()
}
