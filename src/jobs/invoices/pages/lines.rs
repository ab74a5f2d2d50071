//! The parts that the forms of a draft and of a credit note share.

use leptos::prelude::*;

use crate::{
    jobs::{
        invoices::line::{DISCOUNT, InvoiceLine, LINE_TAX, LINES, Tax, figures},
        lines::{ExtraColumn, LineEditor, LineItem},
    },
    money::{Currency, Decimal},
    ui::Choice,
};

const WITHOUT_TAX: &[&str] = &["Description", ">Quantity", ">Unit price", ">Discount", ">Amount"];
const WITH_TAX: &[&str] = &["Description", ">Quantity", ">Unit price", ">Discount", "Tax", ">Amount"];

#[component]
pub fn InvoiceLineEditor(
    lines: Vec<InvoiceLine>,
    currency: Currency,
    /// What a line can be taxed at, beside what the lines have. A new line starts like the first line, or else
    /// with the first of these.
    taxes: Vec<Tax>,
    /// What the invoice's own rate is called in the menu.
    flat_label: String,
) -> impl IntoView {
    let own = lines.iter().map(|line| &line.tax);
    let mut choices: Vec<Choice> = Vec::new();
    for tax in own.clone().take(1).chain(&taxes).chain(own) {
        if choices.iter().all(|choice| choice.value != tax.key()) {
            // Saving takes a named rate as it is today.
            let tax = taxes.iter().find(|today| today.key() == tax.key()).unwrap_or(tax);
            let label = if tax.rate.is_some() { tax.label(Decimal::ZERO) } else { flat_label.clone() };
            choices.push(Choice::new(tax.key(), label));
        }
    }
    let has_tax_column = choices.iter().any(|choice| !choice.value.is_empty());
    let discounts = lines.iter().map(|line| line.discount_input(currency)).collect();
    let mut extras = vec![ExtraColumn {
        field: DISCOUNT,
        placeholder: "10% or 50",
        choices: Vec::new(),
        saved: discounts,
    }];
    if has_tax_column {
        let saved = lines.iter().map(|line| line.tax.key()).collect();
        extras.push(ExtraColumn { field: LINE_TAX, placeholder: "", choices, saved });
    }
    let columns = if has_tax_column { WITH_TAX } else { WITHOUT_TAX };
    let lines: Vec<LineItem> = lines.into_iter().map(|line| line.item).collect();
    view! { <LineEditor fields=LINES lines currency extras columns /> }.into_any()
}

#[component]
pub fn TotalsBar(
    lines: Vec<InvoiceLine>,
    flat: Decimal,
    currency: Currency,
    submit: &'static str,
) -> impl IntoView {
    let figure = |(key, label, text): (&'static str, &'static str, String)| {
        view! { <span><small>{label}</small> " " <strong data-total=key>{text}</strong></span> }
    };
    view! {
        <div class="submit-bar">
            {figures(&lines, flat, currency).map(figure).collect_view()}
            <div class="actions"><button class="primary">{submit}</button></div>
        </div>
    }
    .into_any()
}
