use leptos::{context::Provider, prelude::*};

use super::{Form, Redraw};
use crate::islands::permissions::use_permissions;

#[derive(Clone)]
struct DialogId(String);

/// A button that opens a form in a dialog, with no script. It is drawn open if its form was refused.
#[component]
pub fn Dialog(
    #[prop(into)] id: String,
    #[prop(into)] button: String,
    #[prop(optional)] class: Option<&'static str>,
    #[prop(into)] title: String,
    children: Children,
) -> impl IntoView {
    let id = format!("{id}-dialog");
    let context = DialogId(id.clone());
    let (content, is_open) =
        Redraw::find_in(Box::new(|| view! { <Provider value=context>{children()}</Provider> }.into_any()));
    let title_id = format!("{id}-title");
    view! {
        <button
            type="button"
            class=class
            command="show-modal"
            commandfor=id.clone()
            disabled=use_permissions().is_look_only()
        >
            {button}
        </button>
        <dialog id=id.clone() open=is_open aria-labelledby=title_id.clone()>
            <h2 id=title_id.clone()>{title}</h2>
            {content}
        </dialog>
    }
    .into_any()
}

#[component]
pub fn DialogButtons(
    #[prop(into)] submit: String,
    #[prop(default = "primary")] class: &'static str,
) -> impl IntoView {
    let dialog_id = use_context::<DialogId>().map(|id| id.0);
    view! {
        <div class="actions end">
            <button type="button" command="close" commandfor=dialog_id>"Cancel"</button>
            <button class=class>{submit}</button>
        </div>
    }
    .into_any()
}

/// Asks before a step that is hard to take back. The children name what goes, and hold the hidden fields.
#[component]
pub fn Confirm(
    #[prop(into)] id: String,
    action: &'static str,
    button: &'static str,
    #[prop(into)] question: String,
    #[prop(into)] answer: String,
    /// For a step that destroys nothing.
    #[prop(optional)]
    primary: bool,
    children: Children,
) -> impl IntoView {
    view! {
        <Dialog id=id.clone() button class=if primary { "primary" } else { "wary" } title=question>
            <Form id action>
                {children()}
                <DialogButtons submit=answer class=if primary { "primary" } else { "danger" } />
            </Form>
        </Dialog>
    }
}

/// A card that is folded away, unless its form was refused.
#[component]
pub fn Disclosure(title: &'static str, children: Children) -> impl IntoView {
    let (content, is_open) = Redraw::find_in(children);
    view! { <details class="card disclosure" open=is_open><summary>{title}</summary> {content}</details> }
        .into_any()
}

/// A row's last cell, with a button that removes the row.
#[component]
pub fn RemoveCell(
    action: &'static str,
    id: uuid::Uuid,
    question: &'static str,
    /// It names what goes.
    consequence: String,
) -> impl IntoView {
    view! {
        <td>
            <div class="actions end">
                <Confirm id=format!("remove-{id}") action button="Remove" question answer="Yes, remove">
                    <super::Hidden name="id" value=id />
                    <p><bdi>{consequence}</bdi></p>
                </Confirm>
            </div>
        </td>
    }
    .into_any()
}
