//! What surrounds every signed-in page: the banner, the nav and the top bar.

use leptos::prelude::*;
use uuid::Uuid;

use super::{Avatar, Here, Redraw, search::SearchBox};
use crate::{
    access::sections::{self, SECTIONS, Section},
    assets,
    islands::{RoleLabel, ViewAsBanner, ViewAsSwitcher, permissions::use_permissions},
};

#[component]
pub(super) fn Shell(
    switcher: Option<Children>,
    organizations: Option<Children>,
    picture_of: Option<Uuid>,
    waiting_notices: u8,
    children: Children,
) -> impl IntoView {
    let top_bar = view! { <TopBar switcher organizations picture_of waiting_notices /> };
    view! {
        <a class="skip" href="#content">"Skip to content"</a>
        <div class="banners"><ViewAsBanner /></div>
        <div class="shell">
            <Nav waiting_notices />
            <div class="workspace">{top_bar} {children()}</div>
        </div>
    }
    .into_any()
}

#[component]
pub(super) fn Brand() -> impl IntoView {
    view! {
        <span class="brand"><img src=assets::url("icon.svg") alt="" width="22" height="22" /> "Vantage"</span>
    }
}

#[component]
fn Nav(waiting_notices: u8) -> impl IntoView {
    let me = use_permissions();
    let current = sections::at(&Here::get().path).map(|section| section.path);
    let open: Vec<&Section> = SECTIONS.iter().filter(|section| me.has_section(section.path)).collect();
    let groups = open.chunk_by(|a, b| a.group == b.group).map(|group| {
        let heading = group.first().map(|section| section.group).filter(|heading| !heading.is_empty());
        let links = group.iter().map(|section| {
            let count = unread_count(if section.path == "/inbox" { waiting_notices } else { 0 });
            let is_current = current == Some(section.path);
            view! {
                <a href=section.path aria-current=is_current.then_some("page")>{section.label} {count}</a>
            }
        });
        view! {
            <div class="nav-group">
                {heading.map(|heading| view! { <p>{heading}</p> })}
                {links.collect_view()}
            </div>
        }
    });
    // A popover on narrow screens, which needs no script; the styles make it a sidebar on wide ones.
    view! { <nav id="nav" popover="auto" aria-label="Main"><Brand /> {groups.collect_view()}</nav> }
        .into_any()
}

fn unread_count(waiting: u8) -> Option<AnyView> {
    let figure = match waiting {
        0 => return None,
        1..10 => waiting.to_string(),
        _ => "9+".to_owned(),
    };
    Some(view! { <span class="count">{figure} <span class="unseen">" unread"</span></span> }.into_any())
}

#[component]
fn TopBar(
    switcher: Option<Children>,
    organizations: Option<Children>,
    picture_of: Option<Uuid>,
    waiting_notices: u8,
) -> impl IntoView {
    let me = use_permissions();
    let (name, organization) = me.with(|me| (me.user.name.clone(), me.organization.clone()));
    let has_menu = switcher.is_some();
    let menu = move || {
        let (picker, is_open) = Redraw::find_in(switcher?);
        Some(view! {
            <details class="menu" open=is_open>
                <summary class="button">"View as ▾"</summary>
                <div class="menu-panel">{picker}</div>
            </details>
        })
    };
    view! {
        <header class="top-bar">
            <button class="nav-toggle" popovertarget="nav">
                "Menu" <span aria-hidden="true">{unread_count(waiting_notices)}</span>
            </button>
            <Workplace name=organization.map(|organization| organization.name) organizations />
            <SearchBox />
            <ViewAsSwitcher has_menu>{menu()}</ViewAsSwitcher>
            <a class="who" href="/profile"><Avatar name picture_of /> <span><RoleLabel /></span></a>
            <form method="post" action="/api/sign_out">
                <button class="quiet">"Sign out"</button>
            </form>
        </header>
    }
    .into_any()
}

/// The organization's name, which opens a menu for someone who has others to go to.
#[component]
fn Workplace(name: Option<String>, organizations: Option<Children>) -> impl IntoView {
    let Some(organizations) = organizations else {
        return view! { <bdi class="organization">{name}</bdi> }.into_any();
    };
    let (list, is_open) = Redraw::find_in(organizations);
    view! {
        <details class="menu workplaces" open=is_open>
            <summary title="Switch organization">
                <bdi class="organization">{name}</bdi> <span aria-hidden="true">"▾"</span>
            </summary>
            <div class="menu-panel">{list}</div>
        </details>
    }
    .into_any()
}
