use leptos::{prelude::*, server_fn::ServerFn};
use uuid::Uuid;

use super::{
    actions::{ChangeLogo, FOR_INVOICE, RemoveLogo, SaveNumbering, SaveReminders, SaveSellerDetails},
    model::{
        ADDRESS, BANK_ACCOUNT, COUNTRY, DOCUMENT, Document, EMAIL, FIRST_NUMBER, LOGO, Numbering,
        OTHER_DETAILS, PATTERN, REMINDER_DAYS, TAX_NUMBER,
    },
    store::{self, Saved},
    tax_card,
};
use crate::{
    access::Permission,
    error::Result,
    files::picture,
    http::Visit,
    input::Options,
    jobs::invoices::{pages::parent, parties::Party},
    ui::{Card, CountrySelect, FileInput, Form, Hidden, Input, Page, PageHeader, TextArea},
};

const TITLE: &str = "Invoice settings";

pub async fn settings(visit: Visit) -> Result<Page> {
    let mut tx = visit.begin().await?;
    let saved = store::current(&mut tx).await?;
    let seller = Party::seller(tx.conn()).await?;
    let rates = store::tax_rates(&mut tx).await?;
    if !tx.user.has_permission(Permission::InvoicesManage) {
        return Ok(Page::new(TITLE, move || {
            view! {
                <PageHeader title=TITLE parent=parent() />
                <div class="columns">
                    <Card title="Your details"><p class="prose" dir="auto">{seller.text()}</p></Card>
                    {tax_card::card(rates, false)}
                </div>
            }
        }));
    }
    let invoices = store::numbering(&mut tx, Document::Invoice).await?;
    let credits = store::numbering(&mut tx, Document::Credit).await?;
    let draft = visit.query.id("invoice").ok();
    let (version, logo) = (saved.version, seller.logo_id);
    Ok(Page::new(TITLE, move || {
        view! {
            <PageHeader title=TITLE lead="An invoice keeps these as they were on the day it was issued." parent=parent() />
            <div class="columns">
                <div class="stacked">{seller_card(seller, version, draft)} {logo_card(logo)}</div>
                <div class="stacked">
                    {tax_card::card(rates, true)}
                    <Card title="Numbers">
                        <p class="hint">"{NNNN} is the number, and {YYYY} or {YY} the year. With the year, the count starts again each year."</p>
                        {numbering_form(Document::Invoice, invoices, version)}
                        {numbering_form(Document::Credit, credits, version)}
                    </Card>
                    {reminders_card(saved)}
                </div>
            </div>
        }
    }))
}

fn seller_card(seller: Party, version: i32, draft: Option<Uuid>) -> AnyView {
    view! {
        <Card title="Your details">
            <Form id="seller" action=SaveSellerDetails::PATH>
                <Hidden name="version" value=version />
                {draft.map(|id| view! { <Hidden name=FOR_INVOICE value=id /> })}
                <TextArea field=ADDRESS value=seller.address.unwrap_or_default() />
                <div class="fields">
                    <CountrySelect field=COUNTRY value=seller.country />
                    <Input
                        field=TAX_NUMBER
                        value=seller.tax_number.unwrap_or_default()
                        hint="A VAT number starts with its country's letters."
                    />
                </div>
                <Input field=BANK_ACCOUNT value=seller.bank_account.unwrap_or_default() hint="The IBAN alone, if you have one." />
                <Input field=EMAIL kind="email" value=seller.email.unwrap_or_default() hint="Customers' replies go here." />
                <TextArea field=OTHER_DETAILS value=seller.details.unwrap_or_default() />
                <p class="hint">"The owners get a notice of each change."</p>
                <div class="actions"><button class="primary">"Save details"</button></div>
            </Form>
        </Card>
    }
    .into_any()
}

fn logo_card(logo: Option<Uuid>) -> AnyView {
    let remove = move || {
        logo.map(|_| view! { <Form id="remove-logo" action=RemoveLogo::PATH class="inline"><button>"Remove"</button></Form> })
    };
    view! {
        <Card title="Logo" aside=remove>
            {logo.map(|id| view! { <img class="logo" src=format!("/invoices/logos/{id}") alt="Your logo" /> })}
            <Form id="logo" action=ChangeLogo::PATH has_file=true>
                <FileInput field=LOGO hint=picture::HINT />
                <div class="actions"><button>"Save logo"</button></div>
            </Form>
        </Card>
    }
    .into_any()
}

fn numbering_form(document: Document, numbering: Numbering, version: i32) -> AnyView {
    view! {
        <Form id=format!("numbering-{}", document.key()) action=SaveNumbering::PATH>
            <Hidden name="version" value=version />
            <Hidden name=DOCUMENT.name value=document.key() />
            <p><strong>{document.label()}</strong> {format!(" · the next is {}", numbering.next_number)}</p>
            <div class="actions with-field">
                <Input field=PATTERN value=numbering.pattern />
                <Input field=FIRST_NUMBER is_number=true placeholder="Optional" />
                <button>"Save numbering"</button>
            </div>
        </Form>
    }
    .into_any()
}

fn reminders_card(Saved { version, reminder_days }: Saved) -> AnyView {
    let days: Vec<String> = reminder_days.iter().map(i32::to_string).collect();
    view! {
        <Card title="Reminders">
            <Form id="reminders" action=SaveReminders::PATH>
                <Hidden name="version" value=version />
                <Input
                    field=REMINDER_DAYS
                    value=days.join(", ")
                    placeholder="Off"
                    hint="Such as 7, 21, 45. On each of these days an unpaid invoice is mailed again, to its customer's address for invoices."
                />
                <div class="actions"><button>"Save reminders"</button></div>
            </Form>
        </Card>
    }
    .into_any()
}
