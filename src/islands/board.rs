use leptos::prelude::*;
use wasm_bindgen::JsCast;
use web_sys::{DragEvent, Element, HtmlElement, KeyboardEvent};

use super::browser;

/// Lets a board's cards be dragged to a lane, or sent to the next with Shift and an arrow key. Either presses
/// the button that the card's own form has for that lane.
#[island]
pub fn Board(children: Children) -> impl IntoView {
    let dragged = StoredValue::new(String::new());
    let start = move |event: DragEvent| {
        let card: Element = browser::closest(&event, "[draggable=true]")?;
        dragged.set_value(card.id());
        // Firefox starts no drag that carries nothing.
        event.data_transfer()?.set_data("application/x-card", "").ok()
    };
    let button_under = move |event: &DragEvent| {
        button_for(
            &document().get_element_by_id(&dragged.get_value())?,
            &browser::closest(event, "[data-lane]")?,
        )
    };
    let over = move |event: DragEvent| {
        let target = button_under(&event).and(browser::closest(&event, "[data-lane]"));
        if target.is_some() {
            event.prevent_default();
        }
        mark(target);
    };
    let drop = move |event: DragEvent| {
        event.prevent_default();
        button_under(&event).inspect(|button| button.click());
    };
    let end = move |_: DragEvent| {
        dragged.set_value(String::new());
        mark(None);
    };
    view! {
        <div on:dragstart=move |event| _ = start(event) on:dragover=over on:drop=drop on:dragend=end
            on:keydown=move |event| _ = step(&event)>
            {children()}
            <p class="hint wide-only">"Drag a card, or press Shift with ← or → on it."</p>
        </div>
    }
}

fn step(event: &KeyboardEvent) -> Option<()> {
    let lane: Element = browser::closest(event, "[data-lane]").filter(|_| event.shift_key())?;
    let next = match event.key().as_str() {
        "ArrowLeft" => lane.previous_element_sibling()?,
        "ArrowRight" => lane.next_element_sibling()?,
        _ => return None,
    };
    button_for(&browser::closest(event, "[draggable=true]")?, &next)?.click();
    event.prevent_default();
    Some(())
}

fn button_for(card: &Element, lane: &Element) -> Option<HtmlElement> {
    card.query_selector(&["button[value=", &lane.get_attribute("data-lane")?, "]"].concat())
        .ok()??
        .dyn_into()
        .ok()
}

fn mark(target: Option<Element>) {
    for lane in browser::all::<Element>("[data-lane]") {
        _ = lane.toggle_attribute_with_force("data-target", Some(&lane) == target.as_ref());
    }
}
