use leptos::prelude::*;

use super::{
    LineFields, LineItem, MAX_LINES,
    merge::{LineText, Merge, names},
    total,
};
use crate::{
    input::{Field, Fields, fingerprint},
    money::{self, Currency},
    ui::{Choice, Icon, Input, Merged, Select, Table, conflicting_post, refused_post},
};

const COLUMNS: &[&str] = &["Description", ">Quantity", ">Unit price", ">Amount"];
/// Spare rows for new lines. The stylesheet reveals one at a time, and a script or a save brings more.
const BLANK_ROWS: usize = 12;

/// A column between a line's price and its amount.
pub struct ExtraColumn {
    pub field: Field,
    pub placeholder: &'static str,
    /// With any, it is a menu, and a new line starts with the first.
    pub choices: Vec<Choice>,
    /// One for each line.
    pub saved: Vec<String>,
}

impl ExtraColumn {
    fn text(&self, line: usize) -> String {
        let when_new = || self.choices.first().map(|choice| choice.value.clone());
        self.saved.get(line).cloned().or_else(when_new).unwrap_or_default()
    }

    fn cell(&self, row: usize) -> AnyView {
        let (field, value) = (self.field, self.text(row - 1));
        let input = if self.choices.is_empty() {
            view! { <Input field row is_number=true value placeholder=self.placeholder /> }.into_any()
        } else {
            let row = (row, format!("{} {row}", field.label));
            view! { <Select field row choices=self.choices.clone() value /> }.into_any()
        };
        view! { <td class="entry">{input}</td> }.into_any()
    }
}

/// The highest row in which `columns` had anything typed, if the form is being drawn again.
pub fn last_typed_row(columns: &[Field], most: usize) -> usize {
    let posted = refused_post().unwrap_or_default();
    posted
        .read_partly(|f| f.rows(columns, most))
        .0
        .and_then(|rows| rows.last().copied())
        .unwrap_or(0)
        .min(most)
}

/// Inputs for `lines` and for more. A line is removed by emptying it.
#[component]
pub fn LineEditor(
    fields: LineFields,
    lines: Vec<LineItem>,
    currency: Currency,
    #[prop(optional)] extras: Vec<ExtraColumn>,
    /// The headings, with those of `extras`.
    #[prop(default = COLUMNS)]
    columns: &'static [&'static str],
) -> impl IntoView {
    let inputs: Vec<Field> =
        fields.columns().into_iter().chain(extras.iter().map(|extra| extra.field)).collect();
    let text = |(place, line): (usize, &LineItem)| -> LineText {
        let price = currency.price_input(line.unit_price);
        let own = [line.description.clone(), money::quantity_input(line.quantity), price];
        own.into_iter().chain(extras.iter().map(|extra| extra.text(place))).collect()
    };
    let saved: Vec<LineText> = lines.iter().enumerate().map(text).collect();
    let merge = conflicting_post().map(|posted| Merge::of(&inputs, &posted, &saved));
    let filled = match &merge {
        Some(merge) => merge.lines.len(),
        None => saved.len().max(last_typed_row(&fields.columns(), MAX_LINES)),
    };
    let clash = merge.as_ref().map(clash_notes);
    let merged = merge.map(|merge| {
        let mut merged = Fields::default();
        let cells = (1..).zip(merge.lines).flat_map(|(row, line)| names(&inputs, row).into_iter().zip(line));
        cells.for_each(|(name, text)| merged.push(name, text));
        merged
    });
    let class = if extras.is_empty() { "lines growing" } else { "lines growing detailed" };
    let row = move |row: usize| {
        let texts = saved.get(row - 1).cloned().unwrap_or_default();
        let alike = saved.iter().take(row).filter(|other| **other == texts).count();
        let identity = match fingerprint(&texts.concat()) {
            Some(fingerprint) => format!("{fingerprint}-{alike}"),
            None => format!("new-{}", row - saved.len()),
        };
        let amount = lines.get(row - 1).map(|line| currency.amount(line.amount));
        let [description, quantity, price] =
            [0, 1, 2].map(|part| texts.get(part).cloned().unwrap_or_default());
        view! {
            <tr data-line=identity>
                <td class="entry long">
                    <Input field=fields.description row value=description placeholder="Add a line" />
                    <button type="button" class="quiet remove-line" aria-label="Remove this line">
                        <Icon icon=icondata_lu::LuX />
                    </button>
                </td>
                <td class="entry">
                    <Input field=fields.quantity row is_number=true value=quantity placeholder="1" />
                </td>
                <td class="entry">
                    <Input field=fields.unit_price row is_number=true value=price placeholder="Price" />
                </td>
                {extras.iter().map(|extra| extra.cell(row)).collect_view()}
                <td class="number" data-total=fields.amount_key(row)>{amount}</td>
            </tr>
        }
        .into_any()
    };
    let rows = 1..=(filled + BLANK_ROWS).min(MAX_LINES).max(filled);
    view! {
        {clash}
        <Merged merged>
            <div class=class data-most-rows=MAX_LINES><Table columns>{rows.map(row).collect_view()}</Table></div>
        </Merged>
    }
    .into_any()
}

/// What the sender should know before saving a merge.
fn clash_notes(merge: &Merge) -> AnyView {
    let replaced = merge.replaced.iter().map(|line| {
        let [description, quantity, price] = [0, 1, 2].map(|part| line.get(part).map_or("", String::as_str));
        format!(
            "Someone else has changed the same line, and saved “{description}”, {quantity} × {price}. \
             Saving again puts your change in its place."
        )
    });
    let orphan = merge.has_orphan.then(|| {
        "Someone else has removed or rewritten a line that you changed. Yours is at the end. \
         Empty it if it should go."
            .to_owned()
    });
    replaced.chain(orphan).map(|note| view! { <p class="callout">{note}</p> }).collect_view().into_any()
}

/// With `total_label`, it ends in their sum.
#[component]
pub fn LineTable(
    lines: Vec<LineItem>,
    currency: Currency,
    #[prop(optional)] total_label: Option<&'static str>,
    /// What stands under each line's description.
    #[prop(optional)]
    remarks: Vec<Option<String>>,
) -> impl IntoView {
    if lines.is_empty() {
        return view! { <p class="muted">"No lines."</p> }.into_any();
    }
    let sum = currency.money(total(&lines));
    let row = move |(place, line): (usize, LineItem)| {
        let remark = remarks.get(place).cloned().flatten().map(|remark| view! { <small>{remark}</small> });
        view! {
            <tr>
                <td class="lead wide"><bdi>{line.description}</bdi> {remark}</td>
                <td class="number">{money::quantity(line.quantity)}</td>
                <td class="number" data-label="×">{currency.price(line.unit_price)}</td>
                <td class="number" data-label="=">{currency.amount(line.amount)}</td>
            </tr>
        }
    };
    view! {
        <Table columns=COLUMNS>
            {lines.into_iter().enumerate().map(row).collect_view()}
            {total_label.map(|label| view! {
                <tr class="group"><td colspan="3">{label}</td> <td class="number">{sum}</td></tr>
            })}
        </Table>
    }
    .into_any()
}
