mod editor;
mod list;
mod twins;

pub(super) use editor::Editor;
pub use editor::{edit, new};
use leptos::{prelude::*, server_fn::ServerFn};
pub use list::list;
pub use twins::twins;

use super::{
    actions::{SwitchTermOff, SwitchTermOn},
    model::SavedTerm,
};
use crate::ui::StepButton;

fn switch(term: &SavedTerm) -> AnyView {
    let (action, label) =
        if term.is_active { (SwitchTermOff::PATH, "Switch off") } else { (SwitchTermOn::PATH, "Switch on") };
    let id = term.id;
    let version = term.version;
    view! { <StepButton action id version label /> }.into_any()
}
