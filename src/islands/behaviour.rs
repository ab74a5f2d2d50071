//! Small courtesies for the plain HTML of every page.

use std::time::Duration;

use leptos::prelude::*;
use wasm_bindgen::JsCast;
use web_sys::{Element, Event, HtmlDetailsElement, HtmlDialogElement, HtmlDocument, HtmlElement};

use super::{
    browser::{self, all, closest, inside, listen},
    growing_table, suggestions, timesheet,
};

/// The cookie that names the nav's folded groups, so that the server draws them folded.
pub const FOLDED_NAV: &str = "vantage_folded";

/// Long enough for a screen reader to have taken in the page.
const ANNOUNCE_AFTER: Duration = Duration::from_millis(500);

const CONFIRMATIONS: &str = ":is(.notice, .callout)[role=status]";

/// `address` is set on a redrawn page, which the browser would otherwise show under the action's address.
#[island]
pub fn PageBehaviour(address: Option<String>) -> impl IntoView {
    browser::in_browser(|| {
        if let (Some(address), Ok(history)) = (address, window().history()) {
            _ = history.replace_state_with_url(&wasm_bindgen::JsValue::NULL, "", Some(&address));
        }
        show_what_was_refused();
        show_current_section();
        start_new_form();
        timesheet::tick();
        all(CONFIRMATIONS).into_iter().for_each(|confirmation| _ = announce(confirmation));
        listen(browser::SWAPPED, |event| _ = settle(&event));
        listen("submit", |event| _ = submit_once(&event));
        listen("input", |event| _ = growing_table::grow(&event));
        listen("pageshow", |_| {
            all::<Element>("form[aria-busy]").iter().for_each(|form| _ = form.remove_attribute("aria-busy"))
        });
        listen("click", |event| {
            run_dialog_command(&event);
            growing_table::empty_line(&event);
            remember_folded_groups(&event);
            close_menus(closest(&event, "details.menu"));
        });
        listen("keydown", |event| {
            timesheet::move_between_cells(&event);
            if is_key(&event, "Escape") && !suggestions::are_shown() {
                all::<HtmlElement>("details.menu[open] > summary")
                    .iter()
                    .for_each(|summary| _ = summary.focus());
                close_menus(None);
            }
        });
        // What stayed open would cover the focus. Not on `focusin`: in Safari, a click on a menu's button
        // gives the focus to whatever holds the menu.
        listen("keyup", |event| {
            if is_key(&event, "Tab") {
                close_menus(closest(&event, "details.menu"));
                for nav in all::<HtmlElement>("#nav:popover-open:not(:focus-within)") {
                    _ = nav.hide_popover();
                }
            }
        });
        suggestions::start();
    });
}

/// Does for a part that has just been swapped in what loading a page does for the whole.
fn settle(event: &Event) -> Option<()> {
    let part: Element = closest(event, "*")?;
    show_what_was_refused();
    inside(&part, CONFIRMATIONS).into_iter().for_each(|confirmation| _ = announce(confirmation));
    inside::<HtmlElement>(&part, "[autofocus]").first()?.focus().ok()
}

fn remember_folded_groups(event: &Event) -> Option<()> {
    closest::<Element>(event, ".nav-group > summary")?;
    // The group folds only after this click has been handled.
    let remember = || {
        let groups = all::<Element>("details.nav-group:not([open])");
        let names: Vec<String> =
            groups.iter().filter_map(|group| group.get_attribute("data-group")).collect();
        let cookie = [FOLDED_NAV, "=", &names.join("."), "; path=/; max-age=31536000; samesite=lax"].concat();
        _ = document().unchecked_into::<HtmlDocument>().set_cookie(&cookie);
    };
    set_timeout(remember, Duration::ZERO).ok().map(drop)
}

fn is_key(event: &Event, key: &str) -> bool {
    browser::key_of(event) == key
}

/// A screen reader speaks a live region's changes, and not what it held when the page loaded. So the text
/// is kept from it for a moment, and then put back. To the eye nothing happens.
fn announce(region: Element) -> Option<()> {
    let text = region.text_content();
    let unspoken = document().create_element("span").ok()?;
    unspoken.set_attribute("aria-hidden", "true").ok()?;
    unspoken.set_text_content(text.as_deref());
    region.replace_children_with_node_1(&unspoken);
    _ = set_timeout(move || region.set_text_content(text.as_deref()), ANNOUNCE_AFTER);
    Some(())
}

/// A page that is there to add something starts in its first field, unless the focus has a place already.
fn start_new_form() -> Option<()> {
    window().location().pathname().ok().filter(|path| path.ends_with("/new"))?;
    // The browser acts on `autofocus` when it next paints, which may be after this.
    let is_unclaimed = all::<HtmlElement>("[autofocus]").is_empty();
    document().active_element().filter(|focused| is_unclaimed && focused.tag_name() == "BODY")?;
    all::<HtmlElement>("main form[method] .field > :is(input, select, textarea)").first()?.focus().ok()
}

/// The sidebar can be taller than the window. Not `scroll_into_view`, which would also move where Tab starts.
fn show_current_section() -> Option<()> {
    let nav = all::<HtmlElement>("#nav").pop()?;
    let link = all::<HtmlElement>("#nav [aria-current]").pop()?;
    (link.offset_top() + link.offset_height() > nav.client_height())
        .then(|| nav.set_scroll_top(nav.scroll_height()))
}

/// The server can only draw a dialog open; making it modal takes a script.
fn show_what_was_refused() {
    for dialog in all::<HtmlDialogElement>("dialog[open]:not(:modal)") {
        dialog.close();
        // A dialog gives the focus back to what had it before.
        for opener in all::<HtmlElement>("[command=show-modal]:has(+ dialog [role=alert])") {
            _ = opener.focus();
        }
        _ = dialog.show_modal();
    }
}

fn submit_once(event: &Event) -> Option<()> {
    let form: Element = closest(event, "form[method=post]").filter(|_| !event.default_prevented())?;
    if form.has_attribute("aria-busy") {
        event.prevent_default();
    }
    form.set_attribute("aria-busy", "true").ok()
}

/// For browsers that don't yet know `command` and `commandfor`.
fn run_dialog_command(event: &Event) -> Option<()> {
    let button: Element = closest(event, "button[commandfor]")?;
    let dialog: HtmlDialogElement =
        document().get_element_by_id(&button.get_attribute("commandfor")?)?.dyn_into().ok()?;
    event.prevent_default();
    match button.get_attribute("command")?.as_str() {
        "show-modal" => dialog.show_modal().ok()?,
        _ => dialog.close(),
    }
    Some(())
}

fn close_menus(except: Option<HtmlDetailsElement>) {
    for menu in all::<HtmlDetailsElement>("details.menu[open]") {
        menu.set_open(except.as_ref() == Some(&menu));
    }
}
