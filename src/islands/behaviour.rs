//! Small courtesies for the plain HTML of every page.

use leptos::prelude::*;
use wasm_bindgen::JsCast;
use web_sys::{Element, Event, HtmlDetailsElement, HtmlDialogElement, HtmlElement, KeyboardEvent};

use super::browser::{self, all, closest, listen};

/// `address` is set on a redrawn page, which the browser would otherwise show under the action's address.
#[island]
pub fn PageBehaviour(address: Option<String>) -> impl IntoView {
    browser::in_browser(|| {
        if let (Some(address), Ok(history)) = (address, window().history()) {
            _ = history.replace_state_with_url(&wasm_bindgen::JsValue::NULL, "", Some(&address));
        }
        show_what_was_refused();
        listen("submit", |event| _ = submit_once(&event));
        listen("pageshow", |_| {
            all::<Element>("form[aria-busy]").iter().for_each(|form| _ = form.remove_attribute("aria-busy"))
        });
        listen("click", |event| {
            run_dialog_command(&event);
            close_menus(closest(&event, "details.menu"));
        });
        listen("keydown", |event| {
            if event.dyn_ref::<KeyboardEvent>().is_some_and(|event| event.key() == "Escape") {
                all::<HtmlElement>("details.menu[open] > summary")
                    .iter()
                    .for_each(|summary| _ = summary.focus());
                close_menus(None);
            }
        });
    });
}

/// The server can only draw a dialog open; making it modal takes a script.
fn show_what_was_refused() {
    for dialog in all::<HtmlDialogElement>("dialog[open]:not(:modal)") {
        dialog.close();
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
