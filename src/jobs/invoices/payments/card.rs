//! Payments on their invoice's page.

use chrono::NaiveDate;
use leptos::{prelude::*, server_fn::ServerFn};

use super::{
    actions::{RecordPayment, RecordRefund, RecordWriteOff, ReversePayment},
    model::{AMOUNT, Kind, PAID_ON, Payment, REFERENCE, Refund, Reverse, WRITE_OFF_REASON, WriteOff},
    store,
};
use crate::{
    access::{Acting, Action, Allowed, EffectiveUser, See},
    error::Result,
    format,
    input::Options,
    jobs::invoices::model::{Invoice, Pay, REASON},
    ui::{Card, Confirm, Dialog, DialogButtons, Form, Hidden, Input, TextArea, Version},
};

/// Records a payment or, where one is due, a refund.
pub fn main_button(user: &EffectiveUser, invoice: &Invoice) -> Option<AnyView> {
    let (action, title, submit, whose) = if Pay::allows(user, invoice) {
        (RecordPayment::PATH, "Record a payment", "Record payment", "")
    } else if Refund::allows(user, invoice) {
        (RecordRefund::PATH, "Record a refund", "Record refund", " to the customer")
    } else {
        return None;
    };
    let Invoice { id, version, currency, balance, .. } = *invoice;
    let today = user.today();
    let button = view! {
        <Dialog id="pay" button=title class="primary" title>
            <Form id=action action>
                <Version id version />
                <p>{format!("{} is owed{whose}.", currency.money(balance.abs()))}</p>
                <PaymentInputs amount=currency.input(balance.abs()) today />
                <DialogButtons submit />
            </Form>
        </Dialog>
    };
    Some(button.into_any())
}

#[component]
pub(super) fn PaymentInputs(amount: String, today: NaiveDate) -> impl IntoView {
    view! {
        <div class="fields">
            <Input field=AMOUNT is_number=true value=amount />
            <Input field=PAID_ON kind="date" value=format::date_input(Some(today)) />
        </div>
        <Input field=REFERENCE hint="Optional, such as the bank's reference." />
    }
    .into_any()
}

pub async fn card(tx: &mut Acting, invoice: &Allowed<See<Invoice>>) -> Result<Option<Children>> {
    let payments = store::of_invoice(tx, invoice).await?;
    if invoice.is_credit_note() || (payments.is_empty() && !invoice.is_in_force()) {
        return Ok(None);
    }
    let has_write_off =
        payments.iter().any(|payment| payment.kind == Kind::WriteOff && payment.reversal_reason.is_none());
    let items: Vec<_> =
        payments.into_iter().map(|payment| (Reverse::allows(&tx.user, &payment), payment)).collect();
    let losable = WriteOff::allows(&tx.user, invoice).then(|| Invoice::clone(invoice));
    Ok(Some(Box::new(move || {
        view! {
            <Card title="Payments" aside=move || losable.map(write_off_button)>
                {if items.is_empty() {
                    view! { <p class="muted">"No payments."</p> }.into_any()
                } else {
                    view! { <ul class="payments">{items.into_iter().map(|row| item(row, has_write_off)).collect_view()}</ul> }.into_any()
                }}
            </Card>
        }
        .into_any()
    })))
}

fn write_off_button(Invoice { id, version, currency, balance, .. }: Invoice) -> AnyView {
    view! {
        <Confirm
            id="write-off"
            action=RecordWriteOff::PATH
            button="Write off"
            question="Write off what won't be paid?"
            answer="Write it off"
        >
            <Version id version />
            <p>"It is no longer owed, and profit falls by the part that is not tax. No mail is sent. The invoice's PDF and the customer's statement show the amount, but not your reason."</p>
            <Input field=AMOUNT is_number=true value=currency.input(balance) />
            <Input field=WRITE_OFF_REASON placeholder="Such as the bank's charges" />
        </Confirm>
    }
    .into_any()
}

fn item((can_reverse, payment): (bool, Payment), has_write_off: bool) -> AnyView {
    let Payment {
        id,
        kind,
        amount,
        paid_on,
        reference,
        recorder,
        reverser,
        reversal_reason,
        receipt_id,
        currency,
        ..
    } = payment;
    let amount = currency.money(amount);
    let noun = kind.label().to_lowercase();
    let name = |name: Option<String>| name.unwrap_or_else(|| "an administrator".to_owned());
    let (question, answer) = (format!("Reverse the {noun} of {amount}?"), format!("Reverse {noun}"));
    let heading = if kind == Kind::Payment { amount } else { format!("{} of {amount}", kind.label()) };
    let effect = match (kind, receipt_id) {
        (Kind::Refund, _) => "It stays in this list, and its amount is owed to the customer again.",
        (_, Some(_)) => "It is part of one payment for several invoices, and is reversed on all of them.",
        (Kind::Payment, None) if has_write_off => {
            "It stays in this list, and its amount is owed again. What was written off stays so until you reverse that too."
        }
        (_, None) => "It stays in this list, and its amount is owed again.",
    };
    let is_reversed = reversal_reason.is_some();
    let reversal = reversal_reason.map(|reason| format!("Reversed by {}: {reason}", name(reverser)));
    view! {
        <li>
            <div>
                <strong class:reversed=is_reversed>{heading}</strong>
                <small>{format!("{} · Recorded by {}", format::date(paid_on), name(recorder))}</small>
                {receipt_id.map(|_| view! { <small>"Part of a payment for several invoices"</small> })}
                {reference.map(|reference| view! { <small><bdi>{reference}</bdi></small> })}
                {reversal.map(|reversal| view! { <small class="prose">{reversal}</small> })}
            </div>
            {can_reverse.then(|| view! {
                <Confirm id=format!("reverse-{id}") action=ReversePayment::PATH button="Reverse" question answer>
                    <Hidden name="id" value=id />
                    <p>{effect}</p>
                    <TextArea field=REASON />
                </Confirm>
            })}
        </li>
    }
    .into_any()
}
