use leptos::prelude::*;

use super::{LineFields, LineItem, MAX_LINES, total};
use crate::{
    money::{self, Currency},
    ui::{Input, Table},
};

const COLUMNS: &[&str] = &["Description", ">Quantity", ">Unit price", ">Amount"];
/// Spare rows for new lines. The stylesheet reveals one at a time, and each save brings a new set.
const BLANK_ROWS: usize = 12;

/// Inputs for `lines` and for more. A line is removed by emptying it.
#[component]
pub fn LineEditor(fields: LineFields, lines: Vec<LineItem>, currency: Currency) -> impl IntoView {
    let rows = (lines.len() + BLANK_ROWS).min(MAX_LINES);
    let row = |row: usize| {
        let line = lines.get(row - 1);
        let text = |value: &dyn Fn(&LineItem) -> String| line.map(value).unwrap_or_default();
        view! {
            <tr>
                <td class="entry long">
                    <Input
                        field=fields.description
                        row
                        value=text(&|line| line.description.clone())
                        placeholder="Add a line"
                    />
                </td>
                <td class="entry">
                    <Input
                        field=fields.quantity
                        row
                        is_number=true
                        value=text(&|line| money::quantity_input(line.quantity))
                        placeholder="1"
                    />
                </td>
                <td class="entry">
                    <Input
                        field=fields.unit_price
                        row
                        is_number=true
                        value=text(&|line| currency.input(line.unit_price))
                        placeholder="Price"
                    />
                </td>
                <td class="number" data-total=fields.amount_key(row)>
                    {text(&|line| currency.amount(line.amount))}
                </td>
            </tr>
        }
        .into_any()
    };
    let rows: Vec<AnyView> = (1..=rows).map(row).collect();
    view! { <div class="lines growing"><Table columns=COLUMNS>{rows}</Table></div> }.into_any()
}

/// With `total_label`, it ends in their sum.
#[component]
pub fn LineTable(
    lines: Vec<LineItem>,
    currency: Currency,
    #[prop(optional)] total_label: Option<&'static str>,
) -> impl IntoView {
    if lines.is_empty() {
        return view! { <p class="muted">"No lines."</p> }.into_any();
    }
    let sum = currency.money(total(&lines));
    let row = move |line: LineItem| {
        view! {
            <tr>
                <td class="lead wide"><bdi>{line.description}</bdi></td>
                <td class="number">{money::quantity(line.quantity)}</td>
                <td class="number" data-label="×">{currency.amount(line.unit_price)}</td>
                <td class="number" data-label="=">{currency.amount(line.amount)}</td>
            </tr>
        }
    };
    view! {
        <Table columns=COLUMNS>
            {lines.into_iter().map(row).collect_view()}
            {total_label.map(|label| view! {
                <tr class="group"><td colspan="3">{label}</td> <td class="number">{sum}</td></tr>
            })}
        </Table>
    }
    .into_any()
}
