//! The running timer's clock, and the arrow keys in the week's grid.

use std::time::Duration;

use leptos::prelude::*;
use web_sys::{Element, Event, HtmlInputElement, js_sys::Date};

use super::browser::{closest, first, inside, key_of};

const HOURS: &str = ".hours > .field > input";

/// The server says how long it has run. The browser's own clock, which may be wrong, only counts on from there.
pub fn tick() -> Option<()> {
    let clock: Element = first("[data-seconds]")?;
    let drawn: u32 = clock.get_attribute("data-seconds")?.parse().ok()?;
    let loaded = Date::now();
    let show = move || {
        let seconds = drawn + ((Date::now() - loaded) / 1000.0) as u32;
        let text = format!("{}:{:02}:{:02}", seconds / 3600, seconds / 60 % 60, seconds % 60);
        clock.set_text_content(Some(&text));
    };
    show();
    set_interval(show, Duration::from_secs(1)).ok().map(drop)
}

/// Left and right leave a cell only from the end of its text, so that it can still be edited.
pub fn move_between_cells(event: &Event) -> Option<()> {
    let cell: HtmlInputElement = closest(event, HOURS)?;
    let step: isize = match key_of(event).as_str() {
        "ArrowUp" => -7,
        "ArrowDown" => 7,
        "ArrowLeft" if cell.selection_start().ok()? == Some(0) => -1,
        "ArrowRight" if cell.selection_end().ok()? == Some(cell.value().len() as u32) => 1,
        _ => return None,
    };
    let cells: Vec<Element> = inside(&cell.closest("tbody").ok()??, ".hours");
    let here = cells.iter().position(|other| other.contains(Some(&cell)))?;
    let next = inside::<HtmlInputElement>(cells.get(here.checked_add_signed(step)?)?, HOURS).pop()?;
    event.prevent_default();
    next.select();
    next.focus().ok()
}
