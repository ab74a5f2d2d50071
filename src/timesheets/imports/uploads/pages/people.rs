use leptos::prelude::*;

use crate::{
    format,
    timesheets::{
        imports::uploads::{
            model::{NEW_PERSON, TEAM_MEMBER},
            plan::Plan,
            roster::{FilePerson, Placement},
        },
        teams::model::Member,
    },
    ui::{Card, Choice, Select, Table},
};

/// Each person's picker lists the whole roster, so a large team gets fewer pickers.
const MAX_OPTIONS: usize = 40_000;
const MAX_SHOWN: usize = 500;

/// Where each of the file's people goes. Those who need a look come first.
pub(super) fn people(people: &[FilePerson], plan: &Plan) -> AnyView {
    let mut placed: Vec<(usize, (&FilePerson, &Placement))> =
        people.iter().zip(&plan.placements).enumerate().collect();
    placed.sort_by_key(|(_, (person, placement))| {
        (**placement != Placement::Unclear, matches!(placement, Placement::Known(_)), &person.name)
    });
    let unclear = placed.iter().filter(|(_, (_, placement))| **placement == Placement::Unclear).count();
    let shown = (MAX_OPTIONS / plan.roster.len().max(1)).clamp(1, MAX_SHOWN).max(unclear);
    let rest = placed.len().checked_sub(shown).filter(|rest| *rest > 0).map(|rest| {
        let more = format::count(rest, "more is", "more are");
        let text = format!("{more} matched in the same way, by e-mail or else by name.");
        view! { <p class="muted">{text}</p> }
    });
    let rows: Vec<AnyView> = placed
        .into_iter()
        .take(shown)
        .map(|(place, (person, placement))| row(place, person, *placement, &plan.roster))
        .collect();
    view! {
        <Card title="People">
            <Table columns=&["In the file", ">Rows", "On the roster"]>{rows}</Table>
            {rest}
        </Card>
    }
    .into_any()
}

fn row(place: usize, person: &FilePerson, placement: Placement, roster: &[Member]) -> AnyView {
    let others = roster.iter().filter(|member| placement != Placement::Known(member.id));
    // The empty choice stands for the match at the time of the import, when the roster may have grown.
    let as_matched = match placement {
        Placement::Known(id) => roster.iter().find(|member| member.id == id).map(label).unwrap_or_default(),
        Placement::New(_) => "Add as a new person".to_owned(),
        Placement::Unclear => "Choose…".to_owned(),
    };
    let can_add = !matches!(placement, Placement::New(_)) && person.can_be_added_to(roster);
    let choices =
        [Some(Choice::new("", as_matched)), can_add.then(|| Choice::new(NEW_PERSON, "Add as a new person"))];
    let choices = choices
        .into_iter()
        .flatten()
        .chain(others.map(|member| Choice::new(member.id, label(member))))
        .collect();
    view! {
        <tr>
            <td class="lead">
                <bdi>{person.name.clone()}</bdi>
                <small>{person.email().map(str::to_owned)}</small>
            </td>
            <td class="number" data-label="Rows">{format::number(person.rows.into())}</td>
            <td class="control">
                <Select field=TEAM_MEMBER row=(place, person.name.clone()) choices />
            </td>
        </tr>
    }
    .into_any()
}

fn label(member: &Member) -> String {
    let email = member.email.as_ref().map(|email| format!(" · {email}")).unwrap_or_default();
    format!("{}{email}{}", member.name, if member.is_archived { " (archived)" } else { "" })
}
