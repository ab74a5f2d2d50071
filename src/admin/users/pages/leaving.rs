use leptos::{prelude::*, server_fn::ServerFn};

use super::detail::MemberFields;
use crate::{
    access::Acting,
    admin::users::{
        actions::DeactivateUser,
        model::{Member, SUCCESSOR},
        store,
    },
    auth::pickers::PersonInput,
    error::Result,
    format,
    http::Visit,
    ui::{Choice, Confirm},
};

/// One kind of thing that a person has, which someone should take over when they leave.
pub(super) struct Owned {
    /// Such as "2 teams".
    what: String,
    /// Whether the effective user may hand it over.
    can_hand_over: bool,
}

pub(super) async fn owned_by(tx: &mut Acting, visit: &Visit, member: &Member) -> Result<Vec<Owned>> {
    let reports = store::active_reports(tx, member).await?;
    let mut owned = Vec::new();
    for can_hand_over in [true, false] {
        let count = reports.iter().filter(|report| report.can_change == can_hand_over).count();
        if count > 0 {
            owned
                .push(Owned { what: format::count(count, "direct report", "direct reports"), can_hand_over });
        }
    }
    for area in visit.site.areas {
        for belonging in area.belongings {
            let count = store::count(tx, belonging, member).await?;
            if count > 0 {
                owned.push(Owned {
                    what: format::count(count, belonging.one, belonging.many),
                    can_hand_over: store::can_hand_over(tx, belonging).await?,
                });
            }
        }
    }
    Ok(owned)
}

#[component]
pub(super) fn Deactivate(member: Member, owned: Vec<Owned>, people: Option<Vec<Choice>>) -> impl IntoView {
    let question = format!("Deactivate {}?", member.name);
    let can_hand_over = owned.iter().any(|owned| owned.can_hand_over);
    let describe = |Owned { what, can_hand_over }| {
        if can_hand_over { what } else { format!("{what} (not yours to hand over)") }
    };
    let owned: Vec<String> = owned.into_iter().map(describe).collect();
    view! {
        <Confirm
            id="deactivate"
            action=DeactivateUser::PATH
            button="Deactivate"
            question
            answer="Deactivate now"
        >
            <MemberFields member />
            <p>
                "From their next click they can do nothing here. \
                 What they did keeps their name, and you can reactivate them."
            </p>
            {(!owned.is_empty()).then(|| view! {
                <p class="callout">{format!("They have {}.", format::listed(&owned))}</p>
            })}
            {can_hand_over.then(|| view! {
                <PersonInput field=SUCCESSOR people none="Nobody, for now" />
            })}
        </Confirm>
    }
}
