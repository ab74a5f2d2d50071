//! Inputs. Each shows `value`, or after a refusal what was typed, with its error beside it.
//!
//! None sets `maxlength`, which would cut pasted text short without a word.

use leptos::prelude::*;

use super::form::FormState;
use crate::{
    error::AppError,
    format,
    input::{DrawnValues, Field, Options},
};

/// One input's share of its form's state.
struct Control {
    name: String,
    label: String,
    id: String,
    /// `Some` after a refusal, even if the field was not sent.
    typed: Option<String>,
    form: FormState,
    error: Option<String>,
    hint: Option<String>,
}

impl Control {
    fn new(field: Field, hint: Option<String>) -> Self {
        Self::named(field.name.to_owned(), field.label.to_owned(), hint)
    }

    fn named(name: String, label: String, hint: Option<String>) -> Self {
        let form = use_context::<FormState>().unwrap_or_default();
        let typed = form.typed.as_ref().map(|typed| typed.get(&name).unwrap_or_default().to_owned());
        let id = format!("{}-{name}", form.id);
        let error = form.take_error(&name);
        Self { name, label, id, typed, form, error, hint }
    }

    /// Whether it was posted just as it was drawn.
    fn was_left_alone(&self) -> bool {
        let Some(posted) = &self.form.typed else { return true };
        posted.get(&self.name).is_none_or(|typed| DrawnValues::of(posted).showed(&self.name, typed))
    }

    /// What to show. After a conflict, a saved value that differs is named, so that trying again
    /// overwrites nothing unseen.
    fn value(&mut self, saved: Option<String>, label: impl FnOnce(&str) -> String) -> String {
        self.form.note_value(&self.name, saved.as_deref().unwrap_or_default());
        let is_conflict = matches!(self.form.refusal, Some(AppError::Conflict(_)));
        let Some(typed) = self.typed.clone() else { return saved.unwrap_or_default() };
        if let Some(saved) = saved.filter(|saved| is_conflict && *saved != typed.replace("\r\n", "\n")) {
            // Nothing was typed here, so what the other person saved stands.
            if self.was_left_alone() {
                self.hint = Some("This is what is saved now.".to_owned());
                return saved;
            }
            self.hint = Some(format!(
                "Saved now: {}",
                if saved.is_empty() { "nothing".to_owned() } else { label(&saved) }
            ));
        }
        typed
    }

    /// Wraps the element in its label, and its hint or error.
    fn around(self, element: impl leptos::tachys::view::add_attr::AddAnyAttr) -> AnyView {
        let is_invalid = self.error.is_some();
        let note = self.error.or(self.hint);
        let note_id = note.as_ref().map(|_| format!("{}-note", self.id));
        let attributes = view! {
            <{..} id=self.id.clone() name=self.name autofocus=is_invalid
                aria-invalid=is_invalid.then_some("true") aria-describedby=note_id.clone() />
        };
        view! {
            <div class="field">
                <label for=self.id>{self.label}</label>
                {element.add_any_attr(attributes)}
                {note.map(|note| view! {
                    <p
                        id=note_id
                        class=if is_invalid { "error" } else { "hint" }
                        role=is_invalid.then_some("alert")
                    >
                        {note}
                    </p>
                })}
            </div>
        }
        .into_any()
    }
}

#[component]
pub fn Input(
    field: Field,
    #[prop(default = "text")] kind: &'static str,
    #[prop(optional, into)] value: Option<String>,
    #[prop(optional, into)] hint: Option<String>,
    #[prop(optional)] placeholder: Option<&'static str>,
    #[prop(optional)] autocomplete: Option<&'static str>,
    /// What the browser offers while someone types.
    #[prop(optional)]
    suggestions: Option<Vec<String>>,
    /// An address that answers what has been typed, as `q`, with a JSON list of suggestions.
    #[prop(optional)]
    suggestions_from: Option<String>,
    /// In a table: the row's number, which ends the field's name and its label.
    #[prop(optional)]
    row: Option<usize>,
    /// With `row`: a label that says more than the row's number does.
    #[prop(optional)]
    label: Option<String>,
    /// Still text, since a number input would refuse or misread other countries' spellings.
    #[prop(optional)]
    is_number: bool,
) -> impl IntoView {
    let mut control = match row {
        Some(row) => Control::named(
            field.numbered(row),
            label.unwrap_or_else(|| format!("{} {row}", field.label)),
            hint,
        ),
        None => Control::new(field, hint),
    };
    // A password is never sent back.
    let value = (kind != "password").then(|| {
        control.form.note_label(field);
        control.value(value, str::to_owned)
    });
    control.form.note_shown(field, || {
        let value = value.clone().unwrap_or_default();
        value.parse().ok().filter(|_| kind == "date").map_or(value, format::date)
    });
    let direction = (matches!(kind, "text" | "search") && !is_number).then_some("auto");
    let list_id = suggestions.as_ref().map(|_| format!("{}-suggestions", control.id));
    let list = suggestions.map(|texts| {
        let options = texts.into_iter().map(|text| view! { <option value=text></option> });
        view! { <datalist id=list_id.clone()>{options.collect_view()}</datalist> }
    });
    let input = control.around(view! {
        <input
            type=kind
            value=value
            placeholder=placeholder
            autocomplete=autocomplete.unwrap_or("off")
            dir=direction
            list=list_id
            data-suggestions=suggestions_from
            inputmode=is_number.then_some("decimal")
        />
    });
    match list {
        Some(list) => (input, list).into_any(),
        None => input,
    }
}

#[component]
pub fn TextArea(field: Field, #[prop(optional, into)] value: Option<String>) -> impl IntoView {
    let mut control = Control::new(
        field,
        Some(format!("Up to {}.", format::count(field.max_length, "character", "characters"))),
    );
    control.form.note_label(field);
    let value = control.value(value, str::to_owned);
    control.around(view! { <textarea rows="3" dir="auto">{value}</textarea> })
}

#[component]
pub fn FileInput(field: Field, #[prop(into)] hint: String) -> impl IntoView {
    Control::new(field, Some(hint)).around(view! { <input type="file" /> })
}

#[derive(Clone, sqlx::FromRow)]
pub struct Choice {
    pub value: String,
    pub label: String,
}

impl Choice {
    pub fn new(value: impl ToString, label: impl Into<String>) -> Self {
        Self { value: value.to_string(), label: label.into() }
    }

    /// `choices`, with this one added if it is missing, so that saving a form never changes it unasked.
    pub fn among(self, mut choices: Vec<Self>) -> Vec<Self> {
        if !choices.iter().any(|choice| choice.value == self.value) {
            choices.insert(0, self);
        }
        choices
    }

    pub fn all<T: Options>() -> Vec<Self> {
        Self::those(|_: T| true)
    }

    pub fn those<T: Options>(is_offered: impl Fn(T) -> bool) -> Vec<Self> {
        T::ALL
            .iter()
            .filter(|(value, ..)| is_offered(*value))
            .map(|(_, key, label)| Self::new(key, *label))
            .collect()
    }

    pub fn list(pairs: &[(&str, &str)]) -> Vec<Self> {
        pairs.iter().map(|(value, label)| Self::new(value, *label)).collect()
    }
}

#[component]
pub fn Select(
    field: Field,
    choices: Vec<Choice>,
    #[prop(optional, into)] value: Option<String>,
    /// The label of a first, empty choice.
    #[prop(optional)]
    none: Option<&'static str>,
    #[prop(optional, into)] hint: Option<String>,
    /// In a table: the row's number, which ends the field's name, and the row's label.
    #[prop(optional)]
    row: Option<(usize, String)>,
) -> impl IntoView {
    let mut control = match row {
        Some((number, label)) => Control::named(field.numbered(number), label, hint),
        None => Control::new(field, hint),
    };
    let label = |saved: &str| {
        choices
            .iter()
            .find(|choice| choice.value == saved)
            .map(|choice| choice.label.clone())
            .unwrap_or_default()
    };
    let chosen = control.value(value, label);
    control.form.note_shown(field, || if chosen.is_empty() { String::new() } else { label(&chosen) });
    // Without it the browser would select the first choice, and the next try would send that unasked.
    let was_sent = control.typed.is_some() && control.error.is_none() && !chosen.is_empty();
    let withdrawn = (was_sent && choices.iter().all(|choice| choice.value != chosen))
        .then(|| Choice::new(chosen.clone(), "What you chose, which is no longer offered"));
    let options =
        none.map(|label| Choice::new("", label)).into_iter().chain(withdrawn).chain(choices).map(|choice| {
            view! {
                <option selected=choice.value == chosen value=choice.value.clone()>
                    {choice.label.clone()}
                </option>
            }
        });
    control.around(view! { <select>{options.collect_view()}</select> })
}

#[component]
pub fn CountrySelect(field: Field, value: Option<String>) -> impl IntoView {
    let choices = Choice::list(&crate::country::all());
    view! { <Select field choices value=value.unwrap_or_default() none="Not set" /> }
}

#[component]
pub fn Checkbox(field: Field, #[prop(optional)] checked: bool) -> impl IntoView {
    let form = use_context::<FormState>().unwrap_or_default();
    let error = form.take_error(field.name);
    let note_id = error.as_ref().map(|_| format!("{}-{}-note", form.id, field.name));
    form.note_shown(field, || "Yes".to_owned());
    let checked = form.typed.map_or(checked, |typed| typed.flag(field.name));
    view! {
        <div>
            <label class="check">
                <input type="checkbox" name=field.name value="true" checked=checked autofocus=error.is_some()
                    aria-invalid=error.is_some().then_some("true") aria-describedby=note_id.clone() />
                {field.label}
            </label>
            {error.map(|error| view! { <p id=note_id class="error" role="alert">{error}</p> })}
        </div>
    }
    .into_any()
}

/// Several boxes under one name.
#[component]
pub fn CheckboxGroup(
    field: Field,
    choices: Vec<Choice>,
    #[prop(optional)] checked: Vec<String>,
) -> impl IntoView {
    let form = use_context::<FormState>().unwrap_or_default();
    let error = form.take_error(field.name);
    let checked = form.typed.map_or(checked, |typed| typed.all(field.name).map(str::to_owned).collect());
    let boxes = choices.into_iter().map(|Choice { value, label }| {
        view! {
            <label class="check">
                <input type="checkbox" name=field.name checked=checked.contains(&value) value=value.clone() />
                <bdi>{label}</bdi>
            </label>
        }
    });
    view! {
        <fieldset class="choices">
            <legend>{field.label}</legend>
            <div>{boxes.collect_view()}</div>
            {error.map(|error| view! { <p class="error" role="alert" tabindex="-1" autofocus>{error}</p> })}
        </fieldset>
    }
    .into_any()
}
