//! "Why?": whether one person holds a permission or can see a row, and what decides it.

use chrono::Utc;
use leptos::prelude::*;

use uuid::Uuid;

use super::{
    model::{GrantSources, PERMISSION, PERSON, Question, ROW, Subject},
    store::{self, ask},
};
use crate::{
    access::{Acting, ActionVerdict, Permission, Scope, areas::RowKind},
    auth::pickers::{self, PersonInput},
    db::sql,
    error::{AppError, Result},
    feature::registered,
    format,
    http::Visit,
    input::Fields,
    ui::{AccessHeader, Card, Choice, Empty, FilterForm, Input, Page, Select, Table},
    zone::Zone,
};

struct Explanation {
    verdict: String,
    /// What decides it besides the grants.
    notes: Vec<String>,
    grants: Vec<ExplainedGrant>,
    /// For a row that they can see.
    actions: Vec<ActionVerdict>,
}

struct ExplainedGrant {
    sources: GrantSources,
    /// The scope at which the person holds it in the end, if they do.
    counts_as: Option<String>,
}

impl ExplainedGrant {
    fn permission(&self) -> Option<Permission> {
        Permission::from_key(&self.sources.permission)
    }

    fn scope(&self) -> Option<Scope> {
        Scope::parse(self.counts_as.as_deref()?).ok()
    }
}

pub async fn page(visit: Visit) -> Result<Page> {
    let mut tx = visit.begin().await?;
    let people = pickers::people(&mut tx).await?;
    let zone = tx.user.time_zone();
    let (current, explanation, error) = match load(tx, &visit).await {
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
                None => view! {
                    <div class="card">
                        <Empty title="Why can they, or why not?">
                            "Choose a person, and a permission or a row."
                        </Empty>
                    </div>
                }
                .into_any(),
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

async fn load(mut asker: Acting, visit: &Visit) -> Result<Option<(Subject, Explanation)>> {
    let tx = &mut asker;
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
    let is_allowed = answer.is_some();
    let (permission, verdict) = match (&question, answer) {
        (None, _) => (None, format!("What {name} holds")),
        (Some(Question::Holds(permission)), Some(scope)) => {
            (Some(*permission), format!("Allowed: {name} may {} ({scope})", permission.allows()))
        }
        (Some(Question::Holds(permission)), None) => {
            (Some(*permission), format!("Not allowed: {name} may not {}", permission.allows()))
        }
        (Some(Question::Sees { kind, id, title }), answer) => {
            notes.extend(notes_on_row(tx, person, kind, *id, title).await?);
            let verdict = if answer.is_some() {
                format!("Allowed: {name} can see it")
            } else {
                format!("Not allowed: {name} can't see it")
            };
            (Some(kind.permission), verdict)
        }
    };
    let mut grants = Vec::new();
    for sources in store::grant_sources(tx, person, permission).await? {
        let counts_as = ask(tx, person, sql(["select granted_scope($1)"]), &sources.permission).await?;
        grants.push(ExplainedGrant { sources, counts_as });
    }
    if store::is_switched_off(tx, permission).await? {
        notes.push("Its area is switched off in Settings, so nobody holds it.".to_owned());
    } else if permission.is_some() {
        notes.extend(note_on_missing_need(&grants).filter(|_| subject.is_active));
        notes.extend(note_on_narrower_need(&grants));
    }
    let mut actions = Vec::new();
    if let Some(Question::Sees { kind, id, .. }) = question.filter(|_| is_allowed) {
        let mut theirs = asker.into_member(person).await?;
        let known: Vec<_> =
            registered(|feature| feature.row_actions).filter(|known| known.table == kind.table).collect();
        for row_actions in known {
            actions.extend((row_actions.ask)(&mut theirs, id).await?);
        }
    }
    Ok(Some((subject, Explanation { verdict, notes, grants, actions })))
}

/// Which scope it takes for this person to see the row, and anything else that shows it to them.
async fn notes_on_row(
    tx: &mut Acting,
    person: Uuid,
    kind: &RowKind,
    id: Uuid,
    title: &str,
) -> Result<Vec<String>> {
    let id = id.to_string();
    let distance = ask(tx, person, sql(["select", kind.distance, "($1::uuid)"]), &id).await?;
    let [own, team] = kind.reasons;
    let mut notes = vec![match Scope::parse(&distance.unwrap_or_default()) {
        Ok(Scope::Own) => format!("{title} takes the scope “own” or wider, because {own}."),
        Ok(Scope::Team) => format!("{title} takes the scope “team” or wider, because {team}."),
        _ => format!("{title} takes the scope “all”, because nothing ties it to them."),
    }];
    if let Some(also) = kind.also {
        let question = sql(["select", also, "from (select $1::uuid as id) asked"]);
        notes.extend(ask(tx, person, question, &id).await?);
    }
    Ok(notes)
}

/// For a permission that is given but does not count. `chain` is that permission, then each that it needs.
fn note_on_missing_need(chain: &[ExplainedGrant]) -> Option<String> {
    let (asked, needs) = chain.split_first()?;
    let is_given = !asked.sources.by_roles.is_empty() || asked.sources.override_scope.is_some();
    let missing = needs.iter().rfind(|need| need.counts_as.is_none())?.permission()?;
    is_given.then(|| format!("It counts only with the permission to {}, which they lack.", missing.allows()))
}

/// For a permission that is held more widely than one that it needs.
fn note_on_narrower_need(chain: &[ExplainedGrant]) -> Option<String> {
    let held = chain.iter().filter_map(|grant| Some((grant.scope()?, grant.permission()?)));
    let (narrowest, needed) = held.min_by_key(|(scope, _)| *scope)?;
    (chain.first()?.scope()? > narrowest).then(|| {
        format!(
            "Their permission to {} is only “{}”, so on those rows this reaches no further.",
            needed.allows(),
            narrowest.key()
        )
    })
}

fn action_row((action, refusal): ActionVerdict) -> AnyView {
    let (class, word) = if refusal.is_none() { ("badge good", "Yes") } else { ("badge bad", "No") };
    view! { <tr><td class="lead">{action}</td><td><span class=class>{word}</span></td><td>{refusal}</td></tr> }.into_any()
}

fn draw(Explanation { verdict, notes, grants, actions }: Explanation, zone: Zone) -> AnyView {
    let row = move |grant: ExplainedGrant| {
        let title = grant.permission().map(Permission::title);
        let ExplainedGrant { sources, counts_as } = grant;
        let roles = if sources.by_roles.is_empty() {
            "No role gives it".to_owned()
        } else {
            sources.by_roles.join(", ")
        };
        let set_to = sources.override_scope.map_or("nothing", Scope::key);
        let overridden = sources.has_override.then(|| match sources.override_ends_at {
            Some(end) if end <= Utc::now() => format!("Ended {}", format::end(end, zone)),
            Some(end) => format!("Sets it to {set_to} until {}", format::end(end, zone)),
            None => format!("Sets it to {set_to}"),
        });
        let class = if counts_as.is_some() { "badge good" } else { "badge bad" };
        view! {
            <tr>
                <td class="lead">{title} <small>{sources.permission}</small></td>
                <td data-label="Roles:"><bdi>{roles}</bdi></td>
                <td data-label="Override:">
                    {overridden.unwrap_or_else(|| "None".to_owned())}
                    <small dir="auto">{sources.override_reason}</small>
                </td>
                <td><span class=class>{counts_as.unwrap_or_else(|| "not held".to_owned())}</span></td>
            </tr>
        }
    };
    view! {
        <Card title=verdict>
            {notes.into_iter().map(|note| view! { <p class="callout">{note}</p> }).collect_view()}
            <Table columns=&["Permission", "From roles", "Override", "Counts as"]>
                {grants.into_iter().map(row).collect_view()}
            </Table>
        </Card>
        {(!actions.is_empty()).then(|| view! {
            <Card title="What they may do with it">
                <Table columns=&["Action", "May", "What they would be told"]>
                    {actions.into_iter().map(action_row).collect_view()}
                </Table>
            </Card>
        })}
    }
    .into_any()
}
