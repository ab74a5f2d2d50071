use leptos::prelude::*;
use web_sys::{DomParser, Element, Event, HtmlFormElement, SupportedType};

use super::browser;

/// Wraps a search form. As someone types, it fetches the page that the form leads to, and shows that
/// page's element `source` in this page's element `target`.
#[island]
pub fn LiveSearch(target: String, source: String, children: Children) -> impl IntoView {
    let typed = move |event: Event| {
        let shown =
            document().get_element_by_id(&target).filter(|shown| !shown.has_attribute("aria-busy"))?;
        search(browser::closest(&event, "form")?, source.clone(), shown)
    };
    view! { <div on:input=move |event| _ = typed(event)>{children()}</div> }
}

/// One request at a time: what is typed meanwhile is searched for when it ends.
fn search(form: HtmlFormElement, source: String, shown: Element) -> Option<()> {
    let query = browser::encoded(&form)?;
    shown.set_attribute("aria-busy", "true").ok()?;
    browser::get(&[form.action().as_str(), &query].join("?"), move |_, page| {
        match element_of(&page, &source) {
            Some(found) => shown.set_inner_html(&found.inner_html()),
            None => shown.set_inner_html(
                r#"<p class="alert" role="alert">The search did not answer. Reload the page.</p>"#,
            ),
        }
        _ = shown.remove_attribute("aria-busy");
        if browser::encoded(&form) != Some(query) {
            search(form, source, shown);
        }
    })
}

fn element_of(page: &str, id: &str) -> Option<Element> {
    DomParser::new().ok()?.parse_from_string(page, SupportedType::TextHtml).ok()?.get_element_by_id(id)
}
