//! The two forms of the app: one that posts to a server function, and one that filters a page.

use std::sync::{Arc, Mutex, PoisonError};

use leptos::{context::Provider, prelude::*};

use super::{
    DRAWN_FOR, Here, ORIGIN_PAGE, Redraw,
    redraw::{FORM_ID, TEXT_LABELS},
};
use crate::{
    error::{AppError, FieldError},
    input::{DrawnValues, Field, Fields},
    islands::{LiveSearch, permissions::use_permissions},
};

/// What a form tells the inputs inside it.
#[derive(Clone, Default)]
pub(super) struct FormState {
    pub id: String,
    /// What was posted, if the form is being drawn again after a refusal.
    pub typed: Option<Fields>,
    pub refusal: Option<AppError>,
    unshown_errors: Arc<Mutex<Vec<FieldError>>>,
    /// Its inputs' saved values, and the labels of those that take text.
    drawn: Arc<Mutex<(DrawnValues, Fields)>>,
    /// Only a filter's form keeps these.
    shown: Option<Arc<Mutex<Vec<ShownValue>>>>,
}

/// What one input of a filter shows, in words.
#[derive(Clone)]
pub struct ShownValue {
    pub field: Field,
    pub text: String,
}

impl FormState {
    fn new(id: String, refused: Option<(Fields, AppError)>) -> Self {
        let (typed, refusal) = refused.unzip();
        let errors = refusal.as_ref().map(|error| error.field_errors().to_vec()).unwrap_or_default();
        Self { id, typed, refusal, unshown_errors: Arc::new(Mutex::new(errors)), ..Self::default() }
    }

    pub fn note_shown(&self, field: Field, text: impl FnOnce() -> String) {
        if let Some(shown) = &self.shown {
            shown.lock().unwrap_or_else(PoisonError::into_inner).push(ShownValue { field, text: text() });
        }
    }

    pub fn note_value(&self, name: &str, saved: &str) {
        self.drawn.lock().unwrap_or_else(PoisonError::into_inner).0.add(name, saved);
    }

    pub fn note_label(&self, field: Field) {
        let labels = &mut self.drawn.lock().unwrap_or_else(PoisonError::into_inner).1;
        if labels.get(field.name).is_none() {
            labels.push(field.name, field.label);
        }
    }

    pub fn take_error(&self, field: &str) -> Option<String> {
        let mut errors = self.unshown_errors.lock().unwrap_or_else(PoisonError::into_inner);
        errors.iter().position(|error| error.field == field).map(|index| errors.remove(index).message)
    }
}

/// Why the form around the caller is being drawn again.
pub fn form_refusal() -> Option<AppError> {
    use_context::<FormState>()?.refusal
}

/// Of the inputs that have been drawn so far in the [`FilterForm`] around the caller.
pub fn shown_values() -> Vec<ShownValue> {
    let shown = use_context::<FormState>().and_then(|form| form.shown);
    shown.map(|shown| shown.lock().unwrap_or_else(PoisonError::into_inner).clone()).unwrap_or_default()
}

/// What was posted, if the form around the caller is being drawn again.
pub fn refused_post() -> Option<Fields> {
    use_context::<FormState>()?.typed
}

/// What was posted, if the form around the caller is being drawn again after a conflict.
pub fn conflicting_post() -> Option<Fields> {
    let form = use_context::<FormState>()?;
    form.typed.filter(|_| matches!(form.refusal, Some(AppError::Conflict(_))))
}

/// For inputs that settle a conflict in their own way. With `merged`, they show that and not what was posted.
#[component]
pub fn Merged(merged: Option<Fields>, children: Children) -> impl IntoView {
    let Some(merged) = merged else { return children() };
    let state = FormState { typed: Some(merged), refusal: None, ..use_context().unwrap_or_default() };
    view! { <Provider value=state>{children()}</Provider> }.into_any()
}

/// Draws a form's children, under whatever part of the refusal no input has shown beside itself.
fn contents(state: FormState, children: Children) -> AnyView {
    let (error, unshown) = (state.refusal.clone(), state.unshown_errors.clone());
    let inputs = view! { <Provider value=state>{children()}</Provider> };
    let question = match &error {
        Some(AppError::Unconfirmed(unconfirmed)) => super::question::draw(unconfirmed),
        _ => None,
    };
    let summary = match error {
        Some(AppError::Invalid(_)) => {
            let unshown = unshown.lock().unwrap_or_else(PoisonError::into_inner).clone();
            (!unshown.is_empty()).then(|| AppError::Invalid(unshown).to_string())
        }
        Some(AppError::Unconfirmed(_)) => None,
        other => other.map(|error| error.to_string()),
    };
    // An alert that is there when the page loads is not always spoken. One that has the focus is.
    let summary =
        summary.map(|summary| view! { <p class="alert" role="alert" tabindex="-1" autofocus>{summary}</p> });
    view! { {summary} {question} {inputs} }.into_any()
}

/// Posts to a server function. A refusal draws the same page again, with the reason and the typed values,
/// with or without scripts.
#[component]
pub fn Form(
    /// Unique in the page. It holds the id of the form's row, unless the address does: typed text must never
    /// come back in a form for another row.
    #[prop(into)]
    id: String,
    /// A server function's `PATH`.
    action: &'static str,
    #[prop(optional)] class: Option<&'static str>,
    #[prop(optional)] has_file: bool,
    /// For a form that is out of sight, such as in a menu. Its refusal is then shown at the top of the page.
    #[prop(optional)]
    is_tucked_away: bool,
    children: Children,
) -> impl IntoView {
    let me = use_permissions();
    // In a look-only view its inputs are disabled, so what was typed could not even be copied from them.
    let claimed = (!is_tucked_away && !me.is_look_only()).then(|| Redraw::claim(&id)).flatten();
    let refused = claimed.map(|redraw| (redraw.typed().clone(), redraw.error().clone()));
    let state = FormState::new(id.clone(), refused);
    let contents = contents(state.clone(), children);
    let (values, labels) = state.drawn.lock().unwrap_or_else(PoisonError::into_inner).clone();
    let drawn = [(DrawnValues::FIELD, values.encode()), (TEXT_LABELS, labels.encode())]
        .map(|(name, value)| (!value.is_empty()).then(|| view! { <Hidden name value /> }));
    view! {
        // The server's messages say more than the browser's, and look the same everywhere.
        <form
            method="post"
            action=action
            class=class
            enctype=has_file.then_some("multipart/form-data")
            data-refused=state.refusal.is_some().then_some("")
            novalidate
        >
            <Hidden name=DRAWN_FOR value=me.with(|me| me.form_token()) />
            <Hidden name=ORIGIN_PAGE value=Here::get().url() />
            <Hidden name=FORM_ID value=id />
            {drawn}
            <fieldset disabled=me.is_look_only()>{contents}</fieldset>
        </form>
    }
    .into_any()
}

/// Puts its fields in the page's address.
#[component]
pub fn FilterForm(
    #[prop(into)] id: String,
    #[prop(into)] action: String,
    /// What is wrong with the filter in the address.
    #[prop(optional_no_strip)]
    error: Option<AppError>,
    /// Searches while typing: the id of the element to fill here, and of its source on the page at `action`.
    #[prop(optional)]
    live: Option<(String, &'static str)>,
    #[prop(default = "filters")] class: &'static str,
    children: Children,
) -> impl IntoView {
    let refused = error.map(|error| (Here::get().query, error));
    let form = move || {
        let state = FormState { shown: Some(Arc::default()), ..FormState::new(id.clone(), refused) };
        let label = id.replace('-', " ");
        view! {
            <form id=id action=action class=class role="search" aria-label=label>{contents(state, children)}</form>
        }
    };
    match live {
        Some((target, source)) => {
            view! { <LiveSearch target source=source.to_owned()>{form()}</LiveSearch> }.into_any()
        }
        None => form().into_any(),
    }
}

#[component]
pub fn Hidden(name: &'static str, value: impl ToString) -> impl IntoView {
    view! { <input type="hidden" name=name value=value.to_string() /> }.into_any()
}

/// Which row a form is about, and the version of it that was read.
#[component]
pub fn Version(id: uuid::Uuid, version: i32) -> impl IntoView {
    view! { <Hidden name="id" value=id /> <Hidden name="version" value=version /> }.into_any()
}

/// A form that is one button, for a change of status of the version that was read.
#[component]
pub fn StepButton(
    action: &'static str,
    id: uuid::Uuid,
    version: i32,
    label: &'static str,
    #[prop(optional)] primary: bool,
) -> impl IntoView {
    view! {
        <Form id=format!("{action}/{id}") action class="inline">
            <Version id version />
            <button class:primary=primary>{label}</button>
        </Form>
    }
}

/// A form that is one button, for a step on one row that is easily reversed.
#[component]
pub fn ActionButton(action: &'static str, row: uuid::Uuid, label: &'static str) -> impl IntoView {
    view! {
        <Form id=format!("{action}/{row}") action class="inline">
            <Hidden name="id" value=row />
            <button>{label}</button>
        </Form>
    }
}
