//! Deactivating someone, and handing over what they have, then or later.

use leptos::{prelude::*, server_fn::ServerFn};
use uuid::Uuid;

use super::detail::MemberFields;
use crate::{
    access::{Acting, openers},
    admin::users::{
        actions::{DeactivateUser, HandOverWork},
        hand_over::{Owned, owned_by},
        model::{KEEPS_THE_FLAG, Member, SUCCESSOR},
    },
    auth::pickers,
    error::Result,
    format,
    ui::{Card, Choice, Confirm, Form, Input, Select},
};

/// A kind of thing that a person has, and who could take it. `None` where there are too many for a list.
pub(super) type Offered = (Owned, Option<Vec<Choice>>);

pub(super) async fn offers(tx: &mut Acting, member: &Member) -> Result<Vec<Offered>> {
    let mut people = pickers::listed_people(tx).await?;
    people.iter_mut().for_each(|people| people.retain(|(id, _)| *id != member.id));
    let everyone: Vec<Uuid> = people.iter().flatten().map(|(id, _)| *id).collect();
    let mut offers = Vec::new();
    for owned in owned_by(tx, member).await? {
        let able = match owned.belonging.and_then(|belonging| belonging.opens_with) {
            Some(permission) => openers::among(tx, permission, &everyone).await?,
            None => everyone.clone(),
        };
        let choices = people.as_ref().map(|people| {
            people.iter().filter(|(id, _)| able.contains(id)).map(|(_, choice)| choice.clone()).collect()
        });
        offers.push((owned, choices));
    }
    Ok(offers)
}

#[component]
pub(super) fn Deactivate(member: Member, offers: Vec<Offered>) -> impl IntoView {
    let question = format!("Deactivate {}?", member.name);
    let effect = match member.is_super_admin {
        true => KEEPS_THE_FLAG,
        false => "From their next click they can do nothing here.",
    };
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
                {effect}
                " An open check-in ends, and their roster lines are archived. \
                 What they did keeps their name, and you can reactivate them."
            </p>
            {successor_inputs(offers)}
        </Confirm>
    }
}

/// For someone who has left.
#[component]
pub(super) fn StillTheirs(member: Member, offers: Vec<Offered>) -> impl IntoView {
    if offers.is_empty() {
        return ().into_any();
    }
    if !offers.iter().any(|(owned, _)| owned.can_hand_over) {
        return view! { <Card title="Still theirs">{successor_inputs(offers)}</Card> }.into_any();
    }
    view! {
        <Card title="Still theirs">
            <Form id="hand-over" action=HandOverWork::PATH>
                <MemberFields member />
                {successor_inputs(offers)}
                <div class="actions"><button class="primary">"Hand over"</button></div>
            </Form>
        </Card>
    }
    .into_any()
}

fn successor_inputs(offers: Vec<Offered>) -> AnyView {
    if offers.is_empty() {
        return ().into_any();
    }
    let describe = |(Owned { what, can_hand_over, .. }, _): &Offered| {
        if *can_hand_over { what.clone() } else { format!("{what} (not yours to hand over)") }
    };
    let owned = format::listed(&offers.iter().map(describe).collect::<Vec<_>>());
    let offers: Vec<Offered> = offers.into_iter().filter(|(owned, _)| owned.can_hand_over).collect();
    let needs_typing = offers.iter().any(|(_, choices)| choices.is_none());
    let for_all =
        needs_typing.then(|| view! { <Input field=SUCCESSOR kind="email" placeholder="Their address" /> });
    let input = |(owned, choices): Offered| {
        let row = (owned.number, format!("Who gets {}", owned.named()));
        let choices = choices?;
        Some(view! { <Select field=SUCCESSOR row choices none="Nobody, for now" /> }.into_any())
    };
    let inputs: Vec<AnyView> = offers.into_iter().filter_map(input).collect();
    view! {
        <p class="callout">{format!("They have {owned}.")}</p>
        <div class="fields pairs">{inputs} {for_all}</div>
    }
    .into_any()
}
