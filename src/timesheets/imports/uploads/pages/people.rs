//! Where each of the file's people goes. The page's size is bounded, however long the file and the roster.

use std::collections::HashSet;

use leptos::prelude::*;
use uuid::Uuid;

use crate::{
    format,
    input::Fields,
    timesheets::{
        imports::uploads::{
            model::{MAX_PEOPLE_SHOWN, NEW_ADDRESSES, NEW_PERSON, SAME_PERSON, TEAM_MEMBER, TYPED_MEMBER},
            placing::Placed,
            plan::Plan,
            roster::{FilePerson, Placement, Roster},
        },
        teams::model::Member,
    },
    ui::{Card, Choice, Input, Select, Table},
};

/// If listing the whole roster in every menu would take more options than this, each menu lists only the
/// person's namesakes, and anyone else is typed.
const MAX_OPTIONS: usize = 5_000;
const MAX_NAMESAKES: usize = 25;

/// Those who need a look come first.
pub(super) fn people(people: &[FilePerson], plan: &Plan, chosen: &Fields) -> AnyView {
    let mut shown: Vec<(usize, (&FilePerson, &Placed))> =
        people.iter().zip(&plan.people).enumerate().collect();
    shown.sort_by_key(|&(_, (person, placed))| {
        let is_plain = matches!(placed.proposed, Placement::Known(_));
        let was_asked = placed.proposed.is_question() || placed.chosen.is_some();
        (placed.refusal.is_none(), !placed.needs_answer(), !was_asked, is_plain, &person.name)
    });
    let unshown = shown.split_off(shown.len().min(MAX_PEOPLE_SHOWN));
    let lists_all = shown.len() * plan.roster.members.len() <= MAX_OPTIONS;
    let rows: Vec<AnyView> = shown
        .into_iter()
        .map(|(place, (person, placed))| row(place, person, placed, &plan.roster, lists_all, chosen))
        .collect();
    let for_all = for_all(plan, chosen);
    let rest = rest(&unshown);
    view! {
        <Card title="People">
            {for_all}
            <Table columns=&["In the file", ">Rows", "On the roster"]>{rows}</Table>
            {rest}
        </Card>
    }
    .into_any()
}

fn for_all(plan: &Plan, chosen: &Fields) -> Option<AnyView> {
    plan.people.iter().filter(|placed| matches!(placed.proposed, Placement::NewAddress(_))).nth(1)?;
    let choices = Choice::list(&[
        (SAME_PERSON, "They are the people of those names on the roster"),
        (NEW_PERSON, "Add them as new people"),
    ]);
    let value = chosen.get(NEW_ADDRESSES.name).unwrap_or_default().to_owned();
    let hint = "It holds for each one who has no answer of their own.";
    let select = view! { <Select field=NEW_ADDRESSES choices value none="Choose…" hint /> };
    Some(view! { <div class="fields pairs">{select}</div> }.into_any())
}

/// Says who has no row, and carries the answers that were given about them on to the next post.
fn rest(unshown: &[(usize, (&FilePerson, &Placed))]) -> Option<AnyView> {
    let more = format::count(unshown.len(), "more is", "more are");
    let text = match unshown.iter().filter(|(_, (_, placed))| placed.needs_answer()).count() {
        _ if unshown.is_empty() => return None,
        0 => format!("{more} matched in the same way, by e-mail or else by name."),
        waiting => format!(
            "{more} not shown. When you import, you are asked about the {} who still need an answer.",
            format::number(waiting as i64)
        ),
    };
    let answers: Vec<AnyView> = unshown
        .iter()
        .filter_map(|(place, (_, placed))| {
            let value = match placed.chosen? {
                Placement::Known(id) => id.to_string(),
                _ => NEW_PERSON.to_owned(),
            };
            Some(view! { <input type="hidden" name=TEAM_MEMBER.numbered(*place) value=value /> }.into_any())
        })
        .collect();
    Some(view! { <p class="muted">{text}</p> {answers} }.into_any())
}

fn row(
    place: usize,
    person: &FilePerson,
    placed: &Placed,
    roster: &Roster,
    lists_all: bool,
    chosen: &Fields,
) -> AnyView {
    let value = chosen.get(&TEAM_MEMBER.numbered(place)).unwrap_or_default().to_owned();
    let typed = chosen.get(&TYPED_MEMBER.numbered(place)).unwrap_or_default().to_owned();
    let choices = menu(person, placed.proposed, roster, lists_all, &value);
    let hint = match placed.proposed {
        Placement::Remembered(_) => Some("As chosen for an earlier file. Changing it moves no earlier hours"),
        Placement::NewAddress(_) => Some("A new address. Is this the person of that name on the roster?"),
        Placement::Unclear => Some("Several people on the roster have this name"),
        Placement::Known(_) | Placement::New(_) => None,
    };
    let someone_else = (!lists_all || !typed.is_empty()).then(|| {
        view! { <Input field=TYPED_MEMBER row=place value=typed placeholder="Or type a name or e-mail" /> }
    });
    view! {
        <tr>
            <td class="lead">
                <bdi>{person.name.clone()}</bdi>
                <small>{person.email().map(str::to_owned)}</small>
                {hint.map(|hint| view! { <small>{hint}</small> })}
            </td>
            <td class="number" data-label="Rows">{format::number(person.rows.into())}</td>
            <td class="control">
                <Select field=TEAM_MEMBER row=(place, person.name.clone()) choices value />
                {someone_else}
            </td>
        </tr>
    }
    .into_any()
}

fn menu(
    person: &FilePerson,
    proposed: Placement,
    roster: &Roster,
    lists_all: bool,
    value: &str,
) -> Vec<Choice> {
    let label = |member: &Member| {
        format!("{}{}", roster.label(member), if member.is_archived { " (archived)" } else { "" })
    };
    // The empty choice stands for the match at the time of the import, when the roster may have grown.
    let as_matched = match proposed {
        Placement::Known(id) | Placement::Remembered(id) => roster.get(id).map(label).unwrap_or_default(),
        Placement::New(_) => "Add as a new person".to_owned(),
        Placement::NewAddress(_) | Placement::Unclear => "Choose…".to_owned(),
    };
    let mut choices = vec![Choice::new("", as_matched)];
    if !matches!(proposed, Placement::New(_)) && roster.can_add(person) {
        choices.push(Choice::new(NEW_PERSON, "Add as a new person"));
    }
    let mut lines: Vec<&Member> = roster.called(&person.name).take(MAX_NAMESAKES).collect();
    lines.extend(person.email().and_then(|email| roster.with_address(email)));
    lines.extend(value.parse().ok().and_then(|id| roster.get(id)));
    if lists_all {
        lines.extend(&roster.members);
    }
    let mut listed: HashSet<Uuid> = proposed.member_id().into_iter().collect();
    choices.extend(
        lines.into_iter().filter(|line| listed.insert(line.id)).map(|line| Choice::new(line.id, label(line))),
    );
    choices
}
