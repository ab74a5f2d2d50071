//! Choosing one row of many. A short list is a menu, and a long one a box to type in.
//!
//! A page carries no long list. With scripts, the box asks the server for suggestions as someone types. Either
//! way it posts a name, which the server looks up.

use leptos::prelude::*;
use uuid::Uuid;

use crate::{
    access::{Acting, Permission, openers},
    db::{containing, sql},
    error::Result,
    input::{Field, Fields, Reader, parse, parse::Parsed},
    ui::{Choice, Here, Input, Select},
};

pub const SUGGESTIONS_PATH: &str = "/suggestions";

/// Past this many, a row is typed and not picked.
pub const MAX_IN_MENU: usize = 30;
const MAX_SUGGESTED: usize = 12;
/// More are read than are shown, since some may turn out unable to open the work.
const MAX_READ: i32 = 200;

/// With a picker's source between them, these two select each row's `value` and `label`. Rows of one name
/// are told apart by the end of their ids. `context` gives `$1` a type even if the source does not use it.
const BEFORE_SOURCE: &str = "
    select id::text as value, label
    from (select id, name || case when count(*) over (partition by lower(name)) > 1
                                  then ' #' || right(id::text, 4) else '' end as label
          from (";
const AFTER_SOURCE: &str = ") source, (select $1::uuid) context) labelled";

/// The rows that the server would accept in a field.
#[derive(Clone, Copy)]
pub struct Picker {
    field: Field,
    source: &'static str,
    scope: &'static str,
    name: &'static str,
    context: Option<Uuid>,
    chosen: Option<Uuid>,
    needs_whole_name: bool,
    opens_with: Option<Permission>,
    /// Selects the people who can open the row `$1` without that permission.
    also_open_to: Option<&'static str>,
}

/// What a [`Pick`] shows.
#[derive(Clone)]
pub struct Offer {
    field: Field,
    /// Of a long list, only the row that is chosen.
    choices: Vec<Choice>,
    /// Where a long list is searched.
    suggestions_from: Option<String>,
}

impl Picker {
    /// `source` selects `id` and `name`, within the effective user's scope.
    pub const fn new(field: Field, source: &'static str) -> Self {
        Self::within(field, source, "")
    }

    /// For a `source` that ends in `where` or `and`, and the condition that states the scope.
    pub const fn within(field: Field, source: &'static str, scope: &'static str) -> Self {
        // Room for the longest name and the ` #1a2b` that tells it from a namesake.
        let field = field.up_to(field.max_length + 20);
        Self {
            field,
            source,
            scope,
            name: "",
            context: None,
            chosen: None,
            needs_whole_name: false,
            opens_with: None,
            also_open_to: None,
        }
    }

    /// How the browser asks for its suggestions. Its feature must also list it among its `pickers`.
    pub const fn named(self, name: &'static str) -> Self {
        Self { name, ..self }
    }

    pub fn name(self) -> &'static str {
        self.name
    }

    /// The same rows, for another field of the form.
    pub const fn in_field(self, field: Field) -> Self {
        Self { field: field.up_to(self.field.max_length), ..self }
    }

    /// The row that [`Offer::choice`] will be asked for.
    pub const fn choosing(self, chosen: Option<Uuid>) -> Self {
        Self { chosen, ..self }
    }

    /// For a name from a file, where nobody is looking on to see what a part of a name would find.
    pub const fn by_whole_name(self) -> Self {
        Self { needs_whole_name: true, ..self }
    }

    /// The row that the source calls `$1`.
    pub const fn about(self, row: Uuid) -> Self {
        Self { context: Some(row), ..self }
    }

    /// For a picker of people. It then offers only those who hold this, though it still accepts the others.
    pub const fn who_can_open(self, permission: Permission) -> Self {
        Self { opens_with: Some(permission), ..self }
    }

    /// `people` selects the ids of those who can open the row `$1` in some other way.
    pub const fn or_among(self, people: &'static str) -> Self {
        Self { also_open_to: Some(people), ..self }
    }

    /// A menu if the list is short, and else a box to type in.
    pub async fn offer(self, tx: &mut Acting) -> Result<Offer> {
        let query = sql([
            BEFORE_SOURCE,
            "select * from (",
            self.source,
            self.scope,
            ") whole limit $2",
            AFTER_SOURCE,
            "order by lower(label), id",
        ]);
        let read: Vec<Choice> =
            sqlx::query_as(query).bind(self.context).bind(MAX_READ + 1).fetch_all(tx.conn()).await?;
        if read.len() <= MAX_READ as usize {
            let choices = self.those_who_can_open(tx, read).await?;
            if choices.len() <= MAX_IN_MENU {
                return Ok(Offer { field: self.field, choices, suggestions_from: None });
            }
        }
        self.offer_on_demand(tx).await
    }

    /// A box to type in, however short the list. It runs no query unless something is chosen.
    pub async fn offer_on_demand(self, tx: &mut Acting) -> Result<Offer> {
        let mut choices = Vec::new();
        if let Some(id) = self.chosen {
            let query =
                sqlx::query_as(sql([BEFORE_SOURCE, self.source, self.scope, AFTER_SOURCE, "where id = $2"]));
            choices = query.bind(self.context).bind(id).fetch_all(tx.conn()).await?;
        }
        Ok(Offer { field: self.field, choices, suggestions_from: Some(self.suggestions_url()) })
    }

    pub fn suggestions_url(self) -> String {
        let asked = Fields::default().with("of", self.name);
        self.context.iter().fold(asked, |asked, row| asked.with("about", row)).url(SUGGESTIONS_PATH)
    }

    /// The labels that hold `typed`, those that start with it first.
    pub async fn suggest(self, tx: &mut Acting, typed: &str) -> Result<Vec<String>> {
        let narrowed = "where unaccented(label) ilike unaccented($2)
                        order by not starts_with(lower(label), lower($3)), lower(label)
                        limit $4";
        let query = sqlx::query_as(sql([BEFORE_SOURCE, self.source, self.scope, AFTER_SOURCE, narrowed]));
        let query = query.bind(self.context).bind(containing(typed)).bind(typed).bind(MAX_READ);
        let found = query.fetch_all(tx.conn()).await?;
        let offered = self.those_who_can_open(tx, found).await?;
        Ok(offered.into_iter().take(MAX_SUGGESTED).map(|choice| choice.label).collect())
    }

    async fn those_who_can_open(self, tx: &mut Acting, mut choices: Vec<Choice>) -> Result<Vec<Choice>> {
        let Some(permission) = self.opens_with else { return Ok(choices) };
        let people: Vec<Uuid> = choices.iter().filter_map(|choice| choice.value.parse().ok()).collect();
        let mut able = openers::among(tx, permission, &people).await?;
        if let Some(others) = self.also_open_to {
            able.extend(sqlx::query_scalar::<_, Uuid>(others).bind(self.context).fetch_all(tx.conn()).await?);
        }
        choices.retain(|choice| choice.value.parse().is_ok_and(|id| able.contains(&id)));
        Ok(choices)
    }

    pub async fn offers(self, tx: &mut Acting, id: Uuid) -> Result<bool> {
        let query = sql([
            "select exists (select from (",
            self.source,
            self.scope,
            ") source, (select $1::uuid) context where id = $2)",
        ]);
        Ok(sqlx::query_scalar(query).bind(self.context).bind(id).fetch_one(tx.conn()).await?)
    }

    /// Finds the row whose name was typed. An id stays as it is, for a guard to judge.
    /// `current` is the saved choice, which can be kept even if it is no longer offered.
    pub async fn resolve(self, tx: &mut Acting, fields: &Fields, current: Option<Choice>) -> Result<Picked> {
        let Ok(Some(typed)) = fields.read(|f| f.optional(self.field, parse::text)) else {
            return Ok(Picked { field: self.field, found: Err(String::new()) });
        };
        let kept = current.filter(|current| current.label == typed).map(|current| current.value);
        let found = match kept.as_ref().unwrap_or(&typed).parse() {
            Ok(id) => Ok(id),
            Err(_) => self.find(tx, &typed).await?,
        };
        Ok(Picked { field: self.field, found })
    }

    /// `fields` with an id in the place of a typed name, for a reader that takes only ids.
    pub async fn put_id(self, tx: &mut Acting, fields: Fields, current: Option<Choice>) -> Result<Fields> {
        let picked = self.resolve(tx, &fields, current).await?;
        let id = fields.read(|f| picked.optional(f))?;
        Ok(id.iter().fold(fields, |fields, id| fields.with(self.field.name, id)))
    }

    async fn find(self, tx: &mut Acting, typed: &str) -> Result<Parsed<Uuid>> {
        let narrowed = "where unaccented(label) ilike unaccented($2)
                        order by lower(label) <> lower($3), lower(label)
                        limit 5";
        let query = sqlx::query_as(sql([BEFORE_SOURCE, self.source, self.scope, AFTER_SOURCE, narrowed]));
        let found: Vec<Choice> =
            query.bind(self.context).bind(containing(typed)).bind(typed).fetch_all(tx.conn()).await?;
        let is_meant = |best: &Choice| {
            best.label.to_lowercase() == typed.to_lowercase() || (found.len() == 1 && !self.needs_whole_name)
        };
        Ok(match found.first() {
            Some(best) if is_meant(best) => parse::id(&best.value),
            Some(only) if found.len() == 1 => {
                Err(format!("“{typed}” was not found. Is it “{}”?", only.label))
            }
            Some(_) => {
                let labels: Vec<&str> = found.iter().map(|choice| choice.label.as_str()).collect();
                Err(format!("Several match “{typed}”. Type one in full, such as: {}.", labels.join(", ")))
            }
            None => Err(format!("Nothing that you can choose here matches “{typed}”.")),
        })
    }
}

/// A picker's field, looked up and ready to be read with the rest of its form.
pub struct Picked {
    field: Field,
    found: Parsed<Uuid>,
}

impl Picked {
    pub fn optional(self, f: &mut Reader) -> Option<Uuid> {
        f.optional(self.field, |_| self.found)
    }

    /// For an edit: `saved` if the field was not sent.
    pub fn or_saved(self, f: &mut Reader, saved: Option<Uuid>) -> Option<Uuid> {
        f.or_saved(self.field, saved, |f, _| self.optional(f))
    }

    pub fn required(self, f: &mut Reader) -> Uuid {
        f.required(self.field, |_| self.found)
    }
}

impl Offer {
    /// The same rows, for another field of the form.
    pub fn in_field(self, field: Field) -> Self {
        Self { field: field.up_to(self.field.max_length), ..self }
    }

    /// Whether there is anything to choose between.
    pub fn has_several(&self) -> bool {
        self.is_long() || self.choices.len() > 1
    }

    /// A filter that the address sets is always shown, so that it can be seen and removed.
    pub fn is_worth_a_filter(&self) -> bool {
        self.has_several() || !Here::value(self.field).is_empty()
    }

    pub fn has_other_than(&self, current: &Choice) -> bool {
        self.is_long() || self.choices.iter().any(|choice| choice.value != current.value)
    }

    pub fn is_empty(&self) -> bool {
        !self.is_long() && self.choices.is_empty()
    }

    fn is_long(&self) -> bool {
        self.suggestions_from.is_some()
    }

    pub fn only_choice(&self) -> Option<Choice> {
        self.choices.first().filter(|_| !self.has_several()).cloned()
    }

    /// The offered row with this id. A long list knows only the one that [`Picker::choosing`] named.
    pub fn choice(&self, id: Option<Uuid>) -> Option<Choice> {
        let id = id?.to_string();
        self.choices.iter().find(|choice| choice.value == id).cloned()
    }
}

#[component]
pub fn Pick(
    offer: Offer,
    /// The saved choice. It is shown even if it is no longer offered, so saving never changes it unasked.
    #[prop(optional_no_strip)]
    current: Option<Choice>,
    /// What choosing nothing is called, if that is allowed.
    #[prop(optional)]
    none: Option<&'static str>,
    #[prop(optional)] hint: Option<&'static str>,
) -> impl IntoView {
    let Offer { field, choices, suggestions_from } = offer;
    if let Some(suggestions_from) = suggestions_from {
        let offered = |current: &Choice| choices.iter().find(|choice| choice.value == current.value).cloned();
        let value = current.map(|current| offered(&current).unwrap_or(current).label).unwrap_or_default();
        return view! { <Input field value suggestions_from nostrip:hint=hint placeholder="Type to search" /> }.into_any();
    }
    // Without an empty choice, the browser would select the first row unasked.
    let none = none.or(current.is_none().then_some("Choose…"));
    let value = current.as_ref().map(|current| current.value.clone()).unwrap_or_default();
    let choices = current.into_iter().fold(choices, |choices, current| current.among(choices));
    let choices: Vec<Choice> = none.map(|none| Choice::new("", none)).into_iter().chain(choices).collect();
    view! { <Select field choices value nostrip:hint=hint /> }.into_any()
}
