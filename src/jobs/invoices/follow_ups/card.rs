//! Mails and notes on their invoice's page.

use leptos::{prelude::*, server_fn::ServerFn};
use uuid::Uuid;

use super::{
    actions::{AddChasingNote, RemindOfInvoice, SendInvoice},
    model::{Chase, FollowUp, MESSAGE, NOTE, REMINDER, Remind, TO},
    store,
};
use crate::{
    access::{Acting, Action, Allowed, See},
    error::Result,
    format,
    jobs::invoices::{model::Invoice, settings::NO_MAIL_SERVER},
    ui::{Card, Dialog, DialogButtons, Form, Hidden, Input, TextArea},
    zone::Zone,
};

/// The button that sends it, and the card of what has been sent and noted.
pub async fn parts(
    tx: &mut Acting,
    invoice: &Allowed<See<Invoice>>,
    has_mail_server: bool,
) -> Result<(Option<Children>, Option<Children>)> {
    if invoice.number.is_none() {
        return Ok((None, None));
    }
    let items = store::of_invoice(tx, invoice).await?;
    let (id, zone, can_chase) = (invoice.id, tx.user.time_zone(), Chase::allows(&tx.user, invoice));
    let can_send = can_chase && has_mail_server;
    let can_remind = can_send && Remind::allows(&tx.user, invoice);
    let to =
        if can_send { store::usual_recipient(tx, invoice).await?.unwrap_or_default() } else { String::new() };
    let (address, title) = (to.clone(), format!("Send this {} by e-mail", invoice.noun().to_lowercase()));
    let send: Children = Box::new(move || mail_dialog(id, SendInvoice::PATH, "Send", title, address));
    let when_empty =
        if can_chase && !has_mail_server { NO_MAIL_SERVER } else { "It has not been sent by e-mail." };
    let has_card = can_chase || !items.is_empty();
    let card: Children = Box::new(move || {
        let aside = move || {
            view! {
                {can_remind.then(|| mail_dialog(id, RemindOfInvoice::PATH, "Remind", "Send a reminder".to_owned(), to))}
                {can_chase.then(|| note_dialog(id))}
            }
        };
        let has_no_mail = items.iter().all(|item| item.recipient.is_none());
        let items: Vec<AnyView> = items.into_iter().map(|each| item(each, zone)).collect();
        view! {
            <Card title="Chasing" aside>
                {has_no_mail.then(|| view! { <p class="muted">{when_empty}</p> })}
                {(!items.is_empty()).then(|| view! { <ul class="payments">{items}</ul> })}
            </Card>
        }
        .into_any()
    });
    Ok((can_send.then_some(send), has_card.then_some(card)))
}

fn mail_dialog(id: Uuid, action: &'static str, button: &'static str, title: String, to: String) -> AnyView {
    view! {
        <Dialog id=button button title>
            <Form id=button action>
                <Hidden name="id" value=id />
                <Input field=TO value=to hint="Up to five addresses, with commas between them." />
                <TextArea field=MESSAGE />
                <p class="hint">"The mail also names the amount and the due date, and has the PDF attached."</p>
                <DialogButtons submit="Send e-mail" />
            </Form>
        </Dialog>
    }
    .into_any()
}

fn note_dialog(id: Uuid) -> AnyView {
    view! {
        <Dialog id="chasing-note" button="Add note" title="Note what was said or promised">
            <Form id="chasing-note" action=AddChasingNote::PATH>
                <Hidden name="id" value=id />
                <TextArea field=NOTE />
                <p class="hint">"The customer never sees it."</p>
                <DialogButtons submit="Save note" />
            </Form>
        </Dialog>
    }
    .into_any()
}

fn item(item: FollowUp, zone: Zone) -> AnyView {
    let what = if item.kind == REMINDER { "Reminder" } else { "Mail" };
    let to = item.recipient.unwrap_or_default();
    let (heading, failure) = match item.state.as_deref() {
        None => ("Note".to_owned(), None),
        Some("sent") => (format!("{what} sent to {to}"), None),
        Some("waiting") => (
            format!("{what} waiting to go to {to}"),
            item.failure.map(|why| format!("It will be tried again: {why}")),
        ),
        Some(_) => (format!("{what} not sent to {to}"), item.failure.map(|why| format!("It failed: {why}"))),
    };
    let stamp = format!(
        "{} · {}",
        format::moment(item.at, zone),
        item.author.as_deref().unwrap_or("By the schedule")
    );
    view! {
        <li>
            <div>
                <strong>{heading}</strong>
                <small>{stamp}</small>
                {failure.map(|text| view! { <small class="error">{text}</small> })}
                {item.message.map(|text| view! { <p class="prose" dir="auto">{text}</p> })}
            </div>
        </li>
    }
    .into_any()
}
