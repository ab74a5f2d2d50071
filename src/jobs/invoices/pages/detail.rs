use leptos::prelude::*;

use super::{badge, buttons, paper::PaperView, parent};
use crate::{
    access::{Action, EffectiveUser, Permission},
    customers::guard::{customer_link, customer_url},
    error::Result,
    feature::related_cards,
    format::{self, Formats},
    http::Visit,
    jobs::{
        invoices::{
            books::statement_url,
            credits, follow_ups,
            model::{Edit, Invoice, Void, invoice_url},
            paper::Paper,
            payments, recurring,
            settings::{self, Document},
            store::{self, guard_invoice},
        },
        orders::model::{job_name, job_url},
    },
    limits::spawn_blocking,
    money::Decimal,
    ui::{Card, Fact, LinkFact, OversightLinks, Page, PageHeader, Stamps},
};

pub async fn detail(visit: Visit) -> Result<Page> {
    let mut tx = visit.begin().await?;
    let user = tx.user.clone();
    let seen = guard_invoice(&mut tx, visit.id()?).await?;
    let paper = Paper::load(&mut tx, &seen).await?;
    let stamps = store::stamps(&mut tx, &seen).await?.or_made_by_vantage();
    let (send_button, follow_ups) =
        follow_ups::parts(&mut tx, &seen, visit.site.settings.mail.is_on()).await?;
    let cards = [
        payments::card(&mut tx, &seen).await?,
        follow_ups,
        credits::card(&mut tx, &seen).await?,
        recurring::card(&mut tx, &seen).await?,
    ];
    let related = related_cards(&mut tx, "invoices", seen.id).await?;
    let invoice = seen.into_row();
    let can_edit = Edit::allows(&user, &invoice);
    let obstacle = draft_obstacle(&user, &invoice).filter(|_| can_edit);
    let next_number = match can_edit && obstacle.is_none() {
        true => Some(settings::numbering(&mut tx, Document::Invoice).await?.next_number),
        false => None,
    };
    let has_rates = can_edit && !settings::named_taxes(&mut tx).await?.is_empty();
    drop(tx);
    // The paper is the customer's, so it looks like its PDF whoever reads it.
    let printed = Formats::default().apply(|| paper.printed());
    let (pdf_refusal, printed) = spawn_blocking(move || (printed.pdf_refusal(), printed)).await?;
    let has_pdf = pdf_refusal.is_none();
    let id = invoice.id;
    let customer_form = user
        .has_permission(Permission::CustomersManage)
        .then(|| format!("{}/edit", customer_url(invoice.customer_id)));
    let title = invoice.title();
    Ok(Page::new(title.clone(), move || {
        let logo_id = paper.seller.logo_id;
        let status = status_card(&user, &paper, stamps);
        let draft_buttons =
            can_edit.then(|| buttons::for_draft(&paper, next_number, customer_form, has_rates));
        let void_button = Void::allows(&user, &invoice).then(|| buttons::void(&invoice));
        let pay_button = payments::main_button(&user, &invoice);
        view! {
            <PageHeader title parent=parent()>
                <OversightLinks row=id />
                {has_pdf.then(|| view! {
                    <a class="button" href=format!("/invoices/{id}/pdf")>"Download PDF"</a>
                })}
                {draft_buttons} {void_button}
                {send_button.filter(|_| has_pdf).map(|button| button())}
                {pay_button}
            </PageHeader>
            {obstacle.map(|obstacle| view! { <p class="callout">{obstacle}</p> })}
            {pdf_refusal.map(|reason| view! { <p class="callout">{reason}</p> })}
            <div class="invoice">
                <div class="stacked">{status} {related.into_iter().chain(cards.into_iter().flatten()).map(|card| card()).collect_view()}</div>
                {Formats::default().apply(|| view! { <PaperView printed logo_id /> })}
            </div>
        }
    }))
}

/// Why a draft can't be issued as it is.
fn draft_obstacle(user: &EffectiveUser, draft: &Invoice) -> Option<&'static str> {
    if draft.total <= Decimal::ZERO {
        return Some("It has no amount yet. To issue it, edit it and add a line.");
    }
    let is_past_due = draft.due_on.is_some_and(|due| due < user.today());
    is_past_due.then_some("Its due date has passed. To issue it, edit it and choose a later one or none.")
}

fn status_card(user: &EffectiveUser, paper: &Paper, stamps: Stamps) -> AnyView {
    let invoice = paper.invoice.clone();
    let badge = badge(&invoice);
    let currency = invoice.currency;
    let customer_page = customer_link(user, invoice.customer_id);
    let job_page = invoice.job_id.filter(|_| user.has_permission(Permission::JobsView)).map(job_url);
    let original = paper.original.as_ref().map(Invoice::title);
    let late = (invoice.days_overdue > 0).then(|| format::count(invoice.days_overdue, "day", "days"));
    let has_balance = invoice.is_in_force() && !invoice.is_credit_note();
    let [paid, balance] =
        [invoice.paid, invoice.balance].map(|amount| has_balance.then(|| currency.money(amount)));
    let [credited, written_off] = [invoice.credited, invoice.written_off]
        .map(|amount| (!amount.is_zero()).then(|| currency.money(amount)));
    let e_invoice = invoice.is_in_force().then(|| match paper.e_invoice_obstacle() {
        Some(why) => format!("Its PDF holds no e-invoice. {why}"),
        None => "Its PDF holds an e-invoice (Factur-X).".to_owned(),
    });
    let statement = invoice.number.is_some().then(|| statement_url(invoice.customer_id));
    let footnote = stamps.footnote(user.time_zone());
    view! {
        <Card title="Status" aside=move || badge>
            <dl class="facts">
                <LinkFact label="Customer" value=invoice.customer href=customer_page />
                <LinkFact label="Job order" value=invoice.job_number.map(job_name) href=job_page />
                <LinkFact label="Credits" value=original href=invoice.credited_id.map(invoice_url) />
                <Fact label="Credited" value=credited />
                <Fact label="Written off" value=written_off />
                <Fact label="Paid" value=paid />
                <Fact label="Balance" value=balance />
                <Fact label="Overdue by" value=late />
            </dl>
            {statement.map(|href| view! { <p><a href=href>"This customer's statement"</a></p> })}
            {e_invoice.map(|text| view! { <p class="muted footnote">{text}</p> })}
            {footnote}
        </Card>
    }
    .into_any()
}
