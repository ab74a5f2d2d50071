use chrono::NaiveDate;
use leptos::{prelude::*, server_fn::ServerFn};

use crate::{
    access::{Action, EffectiveUser},
    format,
    jobs::invoices::{
        actions::{RecordPayment, ReversePayment},
        model::{Invoice, REASON},
        payments::{AMOUNT, PAID_ON, Payment, REFERENCE, Reverse},
    },
    money::Currency,
    ui::{Card, Confirm, Dialog, DialogButtons, Form, Hidden, Input, TextArea, Version},
};

#[component]
pub fn PayButton(invoice: Invoice, today: NaiveDate) -> impl IntoView {
    let Invoice { id, version, currency, balance, .. } = invoice;
    view! {
        <Dialog id="pay" button="Record a payment" class="primary" title="Record a payment">
            <Form id="pay" action=RecordPayment::PATH>
                <Version id version />
                <p>{format!("{} is owed.", currency.money(balance))}</p>
                <div class="fields">
                    <Input field=AMOUNT is_number=true value=currency.input(balance) />
                    <Input field=PAID_ON kind="date" value=format::date_input(Some(today)) />
                </div>
                <Input field=REFERENCE hint="Optional, such as the bank's reference." />
                <DialogButtons submit="Record payment" />
            </Form>
        </Dialog>
    }
    .into_any()
}

pub fn card(user: &EffectiveUser, payments: Vec<Payment>, currency: Currency) -> AnyView {
    let items: Vec<_> =
        payments.into_iter().map(|payment| (Reverse::allows(user, &payment), payment)).collect();
    let item = move |(can_reverse, payment)| item(payment, currency, can_reverse);
    view! {
        <Card title="Payments">
            {if items.is_empty() {
                view! { <p class="muted">"No payments."</p> }.into_any()
            } else {
                view! { <ul class="payments">{items.into_iter().map(item).collect_view()}</ul> }.into_any()
            }}
        </Card>
    }
    .into_any()
}

fn item(payment: Payment, currency: Currency, can_reverse: bool) -> AnyView {
    let Payment { id, amount, paid_on, reference, recorder, reverser, reversal_reason, .. } = payment;
    let amount = currency.money(amount);
    let name = |name: Option<String>| name.unwrap_or_else(|| "an administrator".to_owned());
    let question = format!("Reverse the payment of {amount}?");
    let is_reversed = reversal_reason.is_some();
    let reversal = reversal_reason.map(|reason| format!("Reversed by {}: {reason}", name(reverser)));
    view! {
        <li>
            <div>
                <strong class:reversed=is_reversed>{amount}</strong>
                <small>{format!("{} · Recorded by {}", format::date(paid_on), name(recorder))}</small>
                {reference.map(|reference| view! { <small><bdi>{reference}</bdi></small> })}
                {reversal.map(|reversal| view! { <small class="prose">{reversal}</small> })}
            </div>
            {can_reverse.then(|| view! {
                <Confirm
                    id=format!("reverse-{id}")
                    action=ReversePayment::PATH
                    button="Reverse"
                    question
                    answer="Reverse payment"
                >
                    <Hidden name="id" value=id />
                    <p>"It stays in this list, and its amount is owed again."</p>
                    <TextArea field=REASON />
                </Confirm>
            })}
        </li>
    }
    .into_any()
}
