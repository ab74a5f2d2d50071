use std::collections::BTreeMap;

use leptos::prelude::*;
use web_sys::{Element, HtmlFormElement, XmlHttpRequest};

use super::browser;

/// Wraps a form with amounts. As someone types, it posts the form to `action`, and fills each `data-total`
/// from the answer. The server adds up, so there is one rounding rule and nothing hidden reaches the browser.
#[island]
pub fn LiveTotals(action: String, children: Children) -> impl IntoView {
    let newest = StoredValue::new(0_u32);
    let ask = move |form: Option<HtmlFormElement>| {
        let fields = browser::encoded(&form?)?;
        newest.update_value(|turn| *turn += 1);
        let turn = newest.get_value();
        let request = XmlHttpRequest::new().ok()?;
        request.open("POST", &action).ok()?;
        browser::on_end(&request, move |_, body| {
            // An earlier keystroke's answer may come last.
            if turn == newest.get_value() {
                show(&serde_json::from_str(&body).unwrap_or_default());
            }
        });
        request.send_with_opt_str(Some(&fields)).ok()
    };
    // A refused form comes back with what was typed, and with the totals of what was saved.
    browser::in_browser(|| _ = ask(browser::all("form:has([data-total]):has([role=alert])").pop()));
    view! { <div on:input=move |event| _ = ask(browser::closest(&event, "form"))>{children()}</div> }
}

/// A total that the answer lacks is emptied, so that none is ever stale.
fn show(totals: &BTreeMap<String, String>) {
    for element in browser::all::<Element>("[data-total]") {
        let total = element.get_attribute("data-total").and_then(|key| totals.get(&key));
        _ = element.set_attribute("data-live", "");
        element.set_text_content(total.map(String::as_str));
    }
}
