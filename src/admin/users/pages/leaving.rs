use leptos::{prelude::*, server_fn::ServerFn};

use super::detail::Subject;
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

/// What a person owns, such as "2 teams", and whether the effective user can hand that over.
pub(super) struct Possessions(Vec<(String, bool)>);

impl Possessions {
    pub(super) async fn load(tx: &mut Acting, visit: &Visit, member: &Member) -> Result<Self> {
        let (reports, mut owned) = (store::active_reports(tx, member).await?, Vec::new());
        for can_change in [true, false] {
            let count = reports.iter().filter(|(_, can)| *can == can_change).count();
            owned.extend(
                (count > 0).then(|| (format::count(count, "direct report", "direct reports"), can_change)),
            );
        }
        for area in visit.site.areas {
            for belonging in area.belongings {
                let count = store::count(tx, belonging, member).await?;
                if count > 0 {
                    owned.push((
                        format::count(count, belonging.one, belonging.many),
                        store::can_hand_over(tx, belonging).await?,
                    ));
                }
            }
        }
        Ok(Self(owned))
    }
}

#[component]
pub(super) fn Deactivate(
    member: Member,
    possessions: Possessions,
    people: Option<Vec<Choice>>,
) -> impl IntoView {
    let (question, Possessions(owned)) = (format!("Deactivate {}?", member.name), possessions);
    let can_hand_over = owned.iter().any(|(_, can)| *can);
    let owned: Vec<String> = owned
        .into_iter()
        .map(|(what, can)| if can { what } else { format!("{what} (not yours to hand over)") })
        .collect();
    view! {
        <Confirm id="deactivate" action=DeactivateUser::PATH button="Deactivate" question answer="Deactivate now">
            <Subject member />
            <p>"From their next click they can do nothing here. What they did keeps their name, and you can reactivate them."</p>
            {(!owned.is_empty()).then(|| view! { <p class="callout">{format!("They have {}.", format::listed(&owned))}</p> })}
            {can_hand_over.then(|| view! { <PersonInput field=SUCCESSOR people none="Nobody, for now" /> })}
        </Confirm>
    }
}
