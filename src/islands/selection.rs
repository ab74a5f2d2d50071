use leptos::prelude::*;
use web_sys::HtmlInputElement;

use super::browser;

/// Counts a table's ticked rows, and ticks them all.
#[island]
pub fn BulkSelection() -> impl IntoView {
    let boxes = || browser::all::<HtmlInputElement>("input[type=checkbox][name=id]");
    // (ticked, in all). Without scripts it stays at nothing, and the control stays hidden.
    let counts = RwSignal::new((0, 0));
    let recount = move || {
        let boxes = boxes();
        counts.set((boxes.iter().filter(|row| row.checked()).count(), boxes.len()));
    };
    Effect::new(move || {
        recount();
        browser::listen("change", move |_| recount());
    });
    let tick_all = move |event: web_sys::Event| {
        boxes().iter().for_each(|row| row.set_checked(event_target_checked(&event)))
    };
    view! {
        <label class="check" hidden=move || counts.get().1 == 0>
            <input
                type="checkbox"
                prop:checked=move || matches!(counts.get(), (ticked, all) if ticked == all && all > 0)
                on:change=tick_all
            />
            {move || match counts.get().0 {
                0 => "Select all".to_owned(),
                ticked => format!("{ticked} selected"),
            }}
        </label>
    }
}
