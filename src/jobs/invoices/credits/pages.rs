use leptos::{prelude::*, server_fn::ServerFn};

use super::{actions::CreditInvoice, model::Credit, store};
use crate::{
    access::{Acting, Action, Allowed, See},
    error::Result,
    http::Visit,
    islands::LiveTotals,
    jobs::invoices::{
        self, cards,
        line::Tax,
        model::{Invoice, REASON, invoice_url},
        pages::{InvoiceLineEditor, TotalsBar},
        settings::{self, Document},
        store::guard_invoice,
    },
    list::Few,
    ui::{Card, Form, Hidden, LinkList, Page, PageHeader, TextArea, Version},
};

pub async fn new(visit: Visit) -> Result<Page> {
    let mut tx = visit.begin().await?;
    let invoice = guard_invoice::<Credit>(&mut tx, visit.id()?).await?;
    let lines = store::uncredited_lines(&mut tx, &invoice).await?;
    let number = settings::numbering(&mut tx, Document::Credit).await?.next_number;
    let title = format!("Credit invoice {}", invoice.number.as_deref().unwrap_or_default());
    let Invoice { id, version, currency, tax_rate, customer, total, credited, .. } = invoice.into_row();
    let lead = format!("Up to {} with tax, for {customer}.", currency.money(total - credited));
    let terms = format!(
        "It is issued at once, with the next number, {number}, and can never be changed. The reason is printed on it."
    );
    Ok(Page::new(title.clone(), move || {
        let (edited, flat_label) = (lines.clone(), Tax::default().label(tax_rate));
        view! {
            <PageHeader title lead parent=(invoice_url(id), "Invoice") />
            <LiveTotals action="/api/invoices/totals".to_owned()>
                <Form id="credit" action=CreditInvoice::PATH class="stack">
                    <Version id version />
                    <Hidden name="_currency" value=currency.code().to_owned() />
                    <Card title="What is credited">
                        <p class="hint">"As it stands, this credits everything. For a part, lower a line's quantity or price, and remove the others."</p>
                        <InvoiceLineEditor lines=edited currency taxes=Vec::new() flat_label />
                    </Card>
                    <Card title="Why"><TextArea field=REASON /> <p>{terms}</p></Card>
                    <TotalsBar lines flat=tax_rate currency submit="Issue credit note" />
                </Form>
            </LiveTotals>
        }
    }))
}

pub async fn card(tx: &mut Acting, invoice: &Allowed<See<Invoice>>) -> Result<Option<Children>> {
    let Few { items, more } = invoices::store::credit_notes_of(&tx.user, invoice).first(50, tx).await?;
    let items: Vec<cards::Link> = items.into_iter().map(cards::link).collect();
    let new = Credit::allows(&tx.user, invoice).then(|| format!("{}/credit", invoice_url(invoice.id)));
    Ok((!items.is_empty() || new.is_some()).then(|| -> Children {
        Box::new(move || {
            let aside = || new.map(|href| view! { <a class="button" href=href>"Credit"</a> });
            view! { <Card title="Credit notes" aside><LinkList items more when_empty="None." /></Card> }
                .into_any()
        })
    }))
}
