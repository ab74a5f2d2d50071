//! A table of lines gains a blank row whenever its last ones are typed in, and a line can be emptied with one
//! click.

use web_sys::{Element, Event, HtmlInputElement};

use super::browser::{closest, inside, signal};

pub fn empty_line(event: &Event) -> Option<()> {
    let row = closest::<Element>(event, ".remove-line")?.closest("tr").ok()??;
    let inputs: Vec<HtmlInputElement> = inside(&row, "input");
    for input in &inputs {
        input.set_value("");
        signal(input, "input");
    }
    inputs.first()?.focus().ok()
}

pub fn grow(event: &Event) -> Option<()> {
    let typed_in: Element = closest(event, "[data-most-rows] tbody tr:nth-last-child(-n + 2)")?;
    let most: usize =
        typed_in.closest("[data-most-rows]").ok()??.get_attribute("data-most-rows")?.parse().ok()?;
    let last = typed_in.parent_element()?.last_element_child()?;
    let name = inside::<Element>(&last, "input").first()?.get_attribute("name")?;
    let number: usize = name.rsplit('_').next()?.parse().ok().filter(|number| *number < most)?;
    // A row's number ends its inputs' names and ids, and their labels.
    let (old, new) = (number.to_string(), (number + 1).to_string());
    let html = [["_", "\""], [" ", "</label>"]].iter().fold(last.outer_html(), |html, [before, after]| {
        html.replace(&[before, old.as_str(), after].concat(), &[before, new.as_str(), after].concat())
    });
    last.insert_adjacent_html("afterend", &html).ok()?;
    let added = last.next_element_sibling()?;
    if let Some(line) = last.get_attribute("data-line") {
        let count: usize = line.strip_prefix("new-")?.parse().ok()?;
        added.set_attribute("data-line", &["new-", &(count + 1).to_string()].concat()).ok()?;
    }
    inside::<Element>(&added, "[data-total]").iter().for_each(|total| total.set_text_content(None));
    Some(())
}
