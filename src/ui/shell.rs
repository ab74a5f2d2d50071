//! What surrounds every signed-in page: the banner, the nav and the top bar.

use leptos::prelude::*;
use uuid::Uuid;

use super::{
    Avatar, Here, Icon, Redraw,
    keys::KeysHelp,
    nav::{Nav, unread_count},
    search::SearchBox,
};
use crate::{
    assets,
    input::Fields,
    islands::{RoleLabel, ViewAsBanner, ViewAsSwitcher, permissions::use_permissions},
};

/// Where someone allows a super admin to view as them.
pub const HELP_PATH: &str = "/help";
pub const END_VIEWS_PATH: &str = "/api/view_as/disallow";

/// A context: the name of a super admin who is viewing as this person at the moment.
#[derive(Clone)]
pub struct ViewedBy(pub Option<String>);

fn help_link() -> Option<AnyView> {
    let Here { path, .. } = Here::get();
    let can_ask = use_permissions().with(|me| !me.is_super_admin && me.organization.is_some());
    let href = Fields::default().with("page", &path).url(HELP_PATH);
    (can_ask && path != HELP_PATH)
        .then(|| view! { <footer class="help"><a href=href>"Get help"</a></footer> }.into_any())
}

fn viewed_by_banner() -> Option<AnyView> {
    let ViewedBy(viewer) = use_context()?;
    let viewer = viewer?;
    let banner = view! {
        <section class="viewed-banner" aria-label="Your account is in use">
            <p><strong dir="auto">{viewer}</strong> " " <span>"is viewing as you"</span></p>
            <form method="post" action=END_VIEWS_PATH><button>"End it"</button></form>
        </section>
    };
    Some(banner.into_any())
}

#[component]
pub(super) fn Shell(
    switcher: Option<Children>,
    organizations: Option<Children>,
    timer: Option<Children>,
    picture_of: Option<Uuid>,
    waiting_notices: u8,
    children: Children,
) -> impl IntoView {
    let top_bar = view! { <TopBar switcher organizations timer picture_of waiting_notices /> };
    view! {
        <a class="skip" href="#content">"Skip to content"</a>
        <div class="banners"><ViewAsBanner /> {viewed_by_banner()}</div>
        <div class="shell">
            <Nav waiting_notices />
            <div class="workspace">{top_bar} {children()} {help_link()}</div>
        </div>
        <Overlays />
        <KeysHelp />
    }
    .into_any()
}

#[component]
pub(super) fn Brand() -> impl IntoView {
    view! {
        <span class="brand"><img src=assets::url("icon.svg") alt="" width="22" height="22" /> "Vantage"</span>
    }
}

/// Empty until a list's script fills them.
#[component]
fn Overlays() -> impl IntoView {
    view! {
        <aside id="side-panel" aria-label="Row" tabindex="-1" hidden>
            <header>
                <a class="button">"Open as a page"</a>
                <button type="button" class="quiet">"Close"</button>
            </header>
            <div class="panel-content"></div>
        </aside>
        <dialog id="popup" class="popup" aria-label="Options"></dialog>
    }
    .into_any()
}

/// In the top bar, and on a phone in the nav.
#[component]
pub(super) fn SignOut() -> impl IntoView {
    view! {
        <form method="post" action="/api/sign_out" class="sign-out">
            <button class="quiet">"Sign out"</button>
        </form>
    }
}

#[component]
fn TopBar(
    switcher: Option<Children>,
    organizations: Option<Children>,
    timer: Option<Children>,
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
                <Icon icon=icondata_lu::LuMenu />
                <span class="unseen">"Menu"</span>
                <span aria-hidden="true">{unread_count(waiting_notices)}</span>
            </button>
            <Workplace name=organization.map(|organization| organization.name) organizations />
            <SearchBox />
            {timer.map(|timer| timer())}
            <ViewAsSwitcher has_menu>{menu()}</ViewAsSwitcher>
            <a class="who" href="/profile"><Avatar name picture_of /> <span><RoleLabel /></span></a>
            <SignOut />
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
