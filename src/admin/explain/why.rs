use chrono::Utc;
use chrono_tz::Tz;
use leptos::prelude::*;

use super::{
    model::{Link, PERMISSION, PERSON, Question, ROW, Subject},
    store::{self, ask},
};
use crate::{
    access::{Acting, Permission, Scope},
    auth::pickers::{self, PersonInput},
    db::sql,
    error::{AppError, Result},
    format,
    http::Visit,
    input::Fields,
    ui::{AccessHeader, Card, Choice, Empty, FilterForm, Input, Page, Select, Table},
};

struct Explanation {
    verdict: String,
    /// What decides it besides the grants.
    notes: Vec<String>,
    /// Each with the scope at which it counts.
    links: Vec<(Link, Option<String>)>,
}

pub async fn page(visit: Visit) -> Result<Page> {
    let mut tx = visit.begin().await?;
    let (people, zone) = (pickers::people(&mut tx).await?, tx.user.time_zone());
    let (current, explanation, error) = match load(&mut tx, &visit).await {
        Ok(Some((subject, explanation))) => {
            (Some(Choice::new(subject.email, subject.name)), Some(explanation), None)
        }
        Ok(None) => (None, None, None),
        Err(error @ AppError::Invalid(_)) => (None, None, Some(error)),
        Err(error) => return Err(error),
    };
    let status = error.as_ref().map_or(axum::http::StatusCode::OK, AppError::status);
    let page = Page::new("Why?", move || {
        view! {
            <AccessHeader />
            <FilterForm id="why" action="/settings/access/why" error>
                <PersonInput field=PERSON people current none="Choose…" />
                <QuestionInputs query=visit.query none="Everything they hold" />
            </FilterForm>
            {match explanation {
                Some(explanation) => draw(explanation, zone),
                None => view! { <div class="card"><Empty title="Why can they, or why not?">"Choose a person, and a permission or a row."</Empty></div> }.into_any(),
            }}
        }
    });
    Ok(page.with_status(status))
}

#[component]
pub(super) fn QuestionInputs(query: Fields, none: &'static str) -> impl IntoView {
    let choices =
        Permission::ALL.iter().map(|permission| Choice::new(permission.key(), permission.title())).collect();
    let [permission, row] =
        [PERMISSION, ROW].map(|field| query.get(field.name).unwrap_or_default().to_owned());
    view! {
        <Select field=PERMISSION choices value=permission none />
        <Input field=ROW kind="search" value=row placeholder="Paste its page's address" />
        <div class="actions"><button>"Show"</button></div>
    }
}

async fn load(tx: &mut Acting, visit: &Visit) -> Result<Option<(Subject, Explanation)>> {
    let question = Question::read(tx, visit).await?;
    let Some(person) = pickers::read_person(tx, &visit.query, PERSON).await? else { return Ok(None) };
    let subject = store::subject(tx, person).await?;
    let name = &subject.name;
    let mut notes = Vec::new();
    if subject.is_super_admin {
        notes.push(format!("{name} is a super admin, who holds everything whatever their roles say."));
    } else if !subject.is_active {
        notes.push(format!("{name} is deactivated, and so holds nothing."));
    }
    let answer = match question.as_ref().map(Question::as_sql) {
        Some((query, argument)) => ask(tx, person, query, &argument).await?,
        None => None,
    };
    let (permission, verdict) = match (&question, answer) {
        (None, _) => (None, format!("What {name} holds")),
        (Some(Question::Holds(permission)), Some(scope)) => {
            (Some(*permission), format!("Allowed: {name} may {} ({scope})", permission.allows()))
        }
        (Some(Question::Holds(permission)), None) => {
            (Some(*permission), format!("Not allowed: {name} may not {}", permission.allows()))
        }
        (Some(Question::Sees { kind, id, title }), answer) => {
            let distance =
                ask(tx, person, sql(["select", kind.distance, "($1::uuid)"]), &id.to_string()).await?;
            let [own, team] = kind.reasons;
            notes.push(match Scope::parse(&distance.unwrap_or_default()) {
                Ok(Scope::Own) => format!("{title} takes the scope “own” or wider, because {own}."),
                Ok(Scope::Team) => format!("{title} takes the scope “team” or wider, because {team}."),
                _ => format!("{title} takes the scope “all”, because nothing ties it to them."),
            });
            if let Some(also) = kind.also {
                notes.extend(
                    ask(
                        tx,
                        person,
                        sql(["select", also, "from (select $1::uuid as id) asked"]),
                        &id.to_string(),
                    )
                    .await?,
                );
            }
            let verdict = if answer.is_some() {
                format!("Allowed: {name} can see it")
            } else {
                format!("Not allowed: {name} can't see it")
            };
            (Some(kind.permission), verdict)
        }
    };
    let mut links = Vec::new();
    for link in store::links(tx, person, permission).await? {
        let counts_as = ask(tx, person, sql(["select granted_scope($1)"]), &link.permission).await?;
        links.push((link, counts_as));
    }
    let is_given =
        links.first().is_some_and(|(link, _)| !link.by_roles.is_empty() || link.override_scope.is_some());
    let missing = links
        .iter()
        .skip(1)
        .rfind(|(_, counts_as)| counts_as.is_none())
        .filter(|_| permission.is_some() && subject.is_active && is_given);
    if let Some(needed) = missing.and_then(|(link, _)| Permission::from_key(&link.permission)) {
        notes.push(format!("It counts only with the permission to {}, which they lack.", needed.allows()));
    }
    let scope = |counts_as: &Option<String>| Scope::parse(counts_as.as_deref()?).ok();
    let narrowest = links
        .iter()
        .filter_map(|(link, counts_as)| Some((scope(counts_as)?, Permission::from_key(&link.permission)?)))
        .min_by_key(|(scope, _)| *scope);
    if let Some((narrower, needed)) = narrowest
        && permission.is_some()
        && links.first().and_then(|(_, counts_as)| scope(counts_as)) > Some(narrower)
    {
        notes.push(format!(
            "Their permission to {} is only “{}”, so on those rows this reaches no further.",
            needed.allows(),
            narrower.key()
        ));
    }
    Ok(Some((subject, Explanation { verdict, notes, links })))
}

fn draw(Explanation { verdict, notes, links }: Explanation, zone: Tz) -> AnyView {
    let row = move |(link, counts_as): (Link, Option<String>)| {
        let roles =
            if link.by_roles.is_empty() { "No role gives it".to_owned() } else { link.by_roles.join(", ") };
        let set_to = link.override_scope.map_or("nothing", Scope::key);
        let overridden = link.has_override.then(|| match link.override_ends_at {
            Some(end) if end <= Utc::now() => format!("Ended on {}", format::moment(end, zone)),
            Some(end) => format!("Sets it to {set_to} until {}", format::moment(end, zone)),
            None => format!("Sets it to {set_to}"),
        });
        let class = if counts_as.is_some() { "badge good" } else { "badge bad" };
        view! {
            <tr>
                <td class="lead">{Permission::from_key(&link.permission).map(Permission::title)} <small>{link.permission.clone()}</small></td>
                <td data-label="Roles:"><bdi>{roles}</bdi></td>
                <td data-label="Override:">{overridden.unwrap_or_else(|| "None".to_owned())} <small dir="auto">{link.override_reason}</small></td>
                <td><span class=class>{counts_as.unwrap_or_else(|| "not held".to_owned())}</span></td>
            </tr>
        }
    };
    view! {
        <Card title=verdict>
            {notes.into_iter().map(|note| view! { <p class="callout">{note}</p> }).collect_view()}
            <Table columns=&["Permission", "From roles", "Override", "Counts as"]>{links.into_iter().map(row).collect_view()}</Table>
        </Card>
    }
    .into_any()
}
