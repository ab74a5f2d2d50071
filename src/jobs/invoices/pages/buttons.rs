//! Issuing, deleting and voiding, at the top of an invoice's page.

use leptos::{prelude::*, server_fn::ServerFn};

use crate::{
    format,
    jobs::invoices::{
        actions::{DeleteInvoice, IssueInvoice, VoidInvoice},
        line::InvoiceLine,
        model::{Invoice, REASON},
        paper::Paper,
        settings::SETTINGS_PATH,
    },
    ui::{Confirm, TextArea, Version},
};

/// `next_number` is `None` for a draft that can't be issued as it is. `customer_form` is where the reader can
/// fill in the customer's details. `has_rates` says that the organization has named rates of tax.
pub fn for_draft(
    paper: &Paper,
    next_number: Option<String>,
    customer_form: Option<String>,
    has_rates: bool,
) -> AnyView {
    let Invoice { id, version, .. } = paper.invoice;
    let issue = next_number.map(|number| issue_button(paper, number, customer_form, has_rates));
    view! {
        <Confirm id="delete" action=DeleteInvoice::PATH button="Delete" question="Delete this draft?" answer="Delete draft">
            <Version id version />
            <p>"It will be gone for good, and its amount can be invoiced again."</p>
        </Confirm>
        <a class="button" href=format!("/invoices/{id}/edit")>"Edit"</a>
        {issue}
    }
    .into_any()
}

fn issue_button(paper: &Paper, number: String, customer_form: Option<String>, has_rates: bool) -> AnyView {
    let Invoice { id, version, currency, subtotal, tax, total, .. } = paper.invoice;
    let missing = paper.missing_details();
    let missing = (!missing.is_empty()).then(|| format!("Missing: {}.", format::listed(&missing)));
    let e_invoice = paper.e_invoice_obstacle().map(|why| format!("Its PDF will hold no e-invoice. {why}"));
    let is_untaxed = |line: &InvoiceLine| line.tax.rate.is_none() && paper.invoice.tax_rate.is_zero();
    let untaxed = (has_rates && paper.lines.iter().any(is_untaxed))
        .then(|| "It has lines with no tax. To give them one of the firm's rates, edit it.".to_owned());
    let gaps: Vec<String> = untaxed.into_iter().chain(missing).chain(e_invoice).collect();
    let [is_yours, is_theirs] = ["your ", "the customer's "].map(|whose| gaps.concat().contains(whose));
    let customer_form = customer_form.filter(|_| is_theirs);
    let customer = paper.invoice.customer.clone();
    let sum = move |(label, amount)| view! { <dt>{label}</dt> <dd>{currency.money(amount)}</dd> };
    view! {
        // The id names the version, so after a refusal the dialog does not reopen over changed figures.
        <Confirm
            id=format!("issue-{version}")
            action=IssueInvoice::PATH
            button="Issue"
            question="Issue this invoice?"
            answer="Issue invoice"
            primary=true
        >
            <Version id version />
            <p>"To " <strong><bdi>{customer}</bdi></strong></p>
            <dl class="sums ages">{[("Subtotal", subtotal), ("Tax", tax), ("Total", total)].map(sum).collect_view()}</dl>
            {(!gaps.is_empty()).then(|| view! {
                <div class="callout">
                    {gaps.into_iter().map(|gap| view! { <p>{gap}</p> }).collect_view()}
                    {is_yours.then(|| view! { <a href=format!("{SETTINGS_PATH}?invoice={id}")>"Fill in your details"</a> })}
                    {customer_form.map(|href| view! { <a href=href>"Fill in the customer's details"</a> })}
                </div>
            }.into_any())}
            <p>{format!("It gets the next number, {number}, and today's date. After that it can never be changed.")}</p>
        </Confirm>
    }
    .into_any()
}

pub fn void(invoice: &Invoice) -> AnyView {
    let Invoice { id, version, .. } = *invoice;
    let noun = invoice.noun().to_lowercase();
    let effect = if invoice.is_credit_note() { "its amount is owed again" } else { "nothing is owed on it" };
    view! {
        <Confirm
            id="void"
            action=VoidInvoice::PATH
            button="Void"
            question=format!("Void this {noun}?")
            answer=format!("Void {noun}")
        >
            <Version id version />
            <p>"It keeps its number, and " {effect} ". The reason is printed on it. This can't be undone."</p>
            <TextArea field=REASON />
        </Confirm>
    }
    .into_any()
}
