use std::sync::Arc;

use leptos::{prelude::*, server_fn::ServerFn};

use super::{
    actions::EnterViewAs,
    consent,
    model::{ASKS, Candidate, Change, LOOK_ONLY, MINUTES, OpenedPage, PastView, REASON, SEARCH, STAY},
    store,
};
use crate::{
    access::{Acting, EffectiveUser, ViewPolicy},
    db::{Db, Mode, Paged},
    error::Result,
    format,
    http::Visit,
    input::parse,
    islands::permissions::use_permissions,
    ui::{
        Avatar, Checkbox, Choice, Empty, FilterForm, Form, Here, Hidden, Input, Page, PageHeader, Pager,
        Select, Table,
    },
    zone::Zone,
};

pub const PATH: &str = "/view-as";

/// The switcher as a page of its own, where its search lands without scripts.
pub async fn choose(visit: Visit) -> Result<Page> {
    store::guard_view_as(&*visit.user()?)?;
    let search = visit.query.read(|f| f.optional(SEARCH, parse::text))?.unwrap_or_default();
    let mut tx = visit.begin().await?;
    let people = store::candidates(&mut tx, &search).await?;
    let (consents, policy) = (consent::for_super_admin(&mut tx).await?, tx.user.view_policy());
    Ok(Page::new("View as", move || {
        view! {
            <PageHeader
                title="View as"
                lead="Use Vantage exactly as someone else does. They can see that you did."
            />
            {consents()}
            <div class="card narrow">
                <PersonPicker id="view-as" people policy search />
            </div>
        }
    }))
}

/// The list under "View as ▾". Without it, the switcher is a link to its own page.
pub async fn switcher(db: &Db, user: Arc<EffectiveUser>) -> Option<Children> {
    store::guard_view_as(&user).ok()?;
    let policy = user.view_policy();
    let people =
        store::candidates(&mut Acting::begin(db, user, Mode::ReadOnly).await.ok()?, "").await.ok()?;
    Some(Box::new(move || view! { <PersonPicker id="switcher" people policy /> }.into_any()))
}

#[component]
fn PersonPicker(
    id: &'static str,
    people: Paged<Candidate>,
    policy: ViewPolicy,
    #[prop(optional)] search: String,
) -> impl IntoView {
    let list_id = format!("{id}-people");
    let note = match (people.items.is_empty(), people.next.is_some()) {
        (true, _) => Some("Nobody matches."),
        (_, true) => Some("Search to find the rest."),
        _ => None,
    };
    let placeholder = if policy == ViewPolicy::Reason { "Required here" } else { "Optional" };
    let terms = match policy {
        ViewPolicy::Open | ViewPolicy::Reason => None,
        ViewPolicy::LookOnly => Some("Here every view is look-only."),
        ViewPolicy::Consent => {
            Some("Here a view takes consent. Choosing someone asks for it, unless they have given it.")
        }
    };
    let times = Choice::list(&[("60", "1 hour"), ("15", "15 minutes")]);
    view! {
        <div class="picker">
            <FilterForm
                id=format!("{id}-search")
                action=PATH
                live=(list_id.clone(), "view-as-people")
            >
                <Input field=SEARCH kind="search" value=search placeholder="Name, e-mail or role" />
            </FilterForm>
            <Form id action=EnterViewAs::PATH>
                // Enter in the reason field presses the first button, which must not be a person.
                <button type="submit" disabled hidden></button>
                <div class="picker-options">
                    <Input field=REASON placeholder />
                    <Select field=MINUTES choices=times none="8 hours" />
                </div>
                <div class="picker-options">
                    <Checkbox field=LOOK_ONLY />
                    {(Here::get().path != PATH).then(|| view! { <Checkbox field=STAY /> })}
                </div>
                <Hidden name=ASKS value=true />
                {terms.map(|terms| view! { <p class="hint">{terms}</p> })}
                <div id=list_id class="picker-people">
                    {people.items
                        .into_iter()
                        .map(|person| view! { <PersonButton person /> })
                        .collect_view()}
                    {note.map(|note| view! { <p class="muted">{note}</p> })}
                </div>
            </Form>
        </div>
    }
    .into_any()
}

/// For a row about someone else. It draws nothing for anyone but a super admin.
#[component]
pub fn ViewAsButton(person: uuid::Uuid) -> impl IntoView {
    let me = use_permissions();
    (me.can_enter_view_as() && me.with(|me| me.user.id != person.to_string())).then(|| {
        view! {
            <Form id=format!("view-as-{person}") action=EnterViewAs::PATH class="inline">
                <Hidden name=ASKS value=true />
                <button name="user_id" value=person.to_string()>"View as"</button>
            </Form>
        }
    })
}

/// What the search box offers to a super admin.
#[component]
pub fn ViewAsChoices(people: Vec<Candidate>) -> impl IntoView {
    view! {
        <Form id="view-as-found" action=EnterViewAs::PATH>
            <Hidden name=ASKS value=true />
            {people.into_iter().map(|person| view! { <PersonButton person /> }).collect_view()}
        </Form>
    }
}

#[component]
fn PersonButton(person: Candidate) -> impl IntoView {
    let roles = if person.roles.is_empty() { "no role".to_owned() } else { person.roles.join(", ") };
    view! {
        <button name="user_id" value=person.id.to_string() class="person">
            <Avatar name=person.name.clone() />
            <span class="person-name">
                <bdi>{person.name}</bdi>
                <small>{person.email}</small>
            </span>
            <span class="badge">{roles}</span>
        </button>
    }
}

#[component]
pub fn PastViews(views: Paged<PastView>, zone: Zone) -> impl IntoView {
    if views.items.is_empty() {
        return view! {
            <Empty title="Nobody has viewed as you">
                "When a super admin uses Vantage as you, it is listed here with what they changed."
            </Empty>
        }
        .into_any();
    }
    let rows = views.items.into_iter().map(move |view| {
        let nothing = view.changes.is_empty().then_some("Nothing");
        let changes: Vec<AnyView> = view.changes.0.into_iter().map(change).collect();
        view! {
            <tr>
                <td class="lead">
                    <bdi>{view.viewer}</bdi>
                    {view.look_only.then(|| view! { <small>"Look only"</small> })}
                    {view.allowed_at.map(|at| view! { <small>"You allowed it on " {format::moment(at, zone)}</small> })}
                </td>
                <td class="nowrap" data-label="From">{format::moment(view.started_at, zone)}</td>
                <td class="nowrap" data-label="Until">
                    {view.ended_at.map_or("Still open".to_owned(), |at| format::moment(at, zone))}
                </td>
                <td dir="auto" data-label="Why">
                    {view.reason.unwrap_or_else(|| "No reason given".to_owned())}
                </td>
                <td data-label="Opened"><div>{opened(view.pages.0, view.page_count)}</div></td>
                <td data-label="Changed"><div>{nothing} {changes}</div></td>
            </tr>
        }
    });
    view! {
        <Table columns=&["Who", "From", "Until", "Why", "What was opened", "What was changed"]>
            {rows.collect_view()}
        </Table>
        <Pager next=views.next />
    }
    .into_any()
}

/// The addresses are not links: a page may since have gone, or been closed to the person.
fn opened(opened: Vec<OpenedPage>, count: i64) -> AnyView {
    let (files, pages): (Vec<_>, Vec<_>) = opened.into_iter().partition(|page| page.file_name.is_some());
    let summary = format::count(count - files.len() as i64, "page", "pages");
    let file = |file: OpenedPage| view! { <div>"Downloaded " <bdi>{file.file_name}</bdi></div> };
    let page = |page: OpenedPage| view! { <li>{page.address}</li> };
    let list = (!pages.is_empty()).then(|| {
        view! {
            <details>
                <summary>{summary}</summary>
                <ul class="opened-pages" tabindex="0">{pages.into_iter().map(page).collect_view()}</ul>
            </details>
        }
    });
    view! { {(count == 0).then_some("Nothing")} {files.into_iter().map(file).collect_view()} {list} }
        .into_any()
}

fn change(change: Change) -> AnyView {
    let what = change.describe();
    let link = |(href, title): (String, String)| view! { " " <small>"· " <a href=href><bdi>{title}</bdi></a></small> };
    view! { <div>{what} {change.links.into_iter().map(link).collect_view()}</div> }.into_any()
}
