use leptos::prelude::*;
use web_sys::{DomParser, Event, HtmlFormElement, SupportedType};

use super::browser;

/// Wraps a search form. As someone types, it fetches the page that the form leads to, and shows that
/// page's element `source` in this page's element `target`.
#[island]
pub fn LiveSearch(target: String, source: String, children: Children) -> impl IntoView {
    let newest = StoredValue::new(0_u32);
    let search = move |event: Event| {
        let form: HtmlFormElement = browser::closest(&event, "form")?;
        let query = browser::encoded(&form)?;
        let (target, source) = (target.clone(), source.clone());
        newest.update_value(|turn| *turn += 1);
        let turn = newest.get_value();
        browser::get(&[form.action(), query].join("?"), move |_, page| {
            // An earlier keystroke's answer may come last.
            if turn == newest.get_value() {
                show(&page, &source, &target);
            }
        })
    };
    view! { <div on:input=move |event| _ = search(event)>{children()}</div> }
}

fn show(page: &str, source: &str, target: &str) -> Option<()> {
    let found = DomParser::new()
        .ok()?
        .parse_from_string(page, SupportedType::TextHtml)
        .ok()?
        .get_element_by_id(source)?;
    found.set_id(target);
    document().get_element_by_id(target)?.replace_with_with_node_1(&found).ok()
}
