use leptos::prelude::*;
use wasm_bindgen::{JsCast, JsValue};
use web_sys::js_sys::{Function, Reflect};

/// Appears only where it can work: a browser has a clipboard for scripts only over HTTPS, or on this machine.
#[island]
pub fn CopyButton(text: String) -> impl IntoView {
    let can_copy = RwSignal::new(false);
    let is_copied = RwSignal::new(false);
    Effect::new(move || can_copy.set(clipboard().is_some()));
    view! {
        <button
            type="button"
            aria-live="polite"
            hidden=move || !can_copy.get()
            on:click=move |_| is_copied.set(copy(&text).is_some())
        >
            {move || if is_copied.get() { "Copied" } else { "Copy" }}
        </button>
    }
}

fn clipboard() -> Option<JsValue> {
    Reflect::get(&window().navigator(), &"clipboard".into()).ok().filter(JsValue::is_object)
}

fn copy(text: &str) -> Option<JsValue> {
    let clipboard = clipboard()?;
    let write: Function = Reflect::get(&clipboard, &"writeText".into()).ok()?.dyn_into().ok()?;
    write.call1(&clipboard, &text.into()).ok()
}
