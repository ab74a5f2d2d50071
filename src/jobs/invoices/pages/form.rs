use leptos::{prelude::*, server_fn::ServerFn};

use crate::{
    error::Result,
    format,
    http::Visit,
    islands::LiveTotals,
    jobs::{
        invoices::{
            actions::UpdateInvoice,
            model::{DUE, Edit, Invoice, LINES, NOTE, TAX_RATE, figures, invoice_url},
            store::{self, guard_invoice},
        },
        lines::LineEditor,
        orders::model::job_name,
    },
    ui::{Card, Form, Hidden, Input, Page, PageHeader, TextArea, Version},
};

pub async fn edit(visit: Visit) -> Result<Page> {
    let mut tx = visit.begin().await?;
    let draft = guard_invoice::<Edit>(&mut tx, visit.id()?).await?;
    let lines = store::lines(&mut tx, &draft).await?;
    let max_subtotal = store::max_subtotal(&mut tx, &draft).await?;
    let Invoice { id, version, currency, tax_rate, due_on, note, subtotal, customer, job_number, .. } =
        draft.into_row();
    let lead = format!("{} for {customer}", job_name(job_number));
    let limit = format!(
        "Up to {} before tax. To invoice a part, lower a line, or empty it to remove it.",
        currency.money(max_subtotal)
    );
    let figure = |(key, label, text): (&'static str, &'static str, String)| {
        view! { <span><small>{label}</small> " " <strong data-total=key>{text}</strong></span> }
    };
    Ok(Page::new("Edit draft invoice", move || {
        view! {
            <PageHeader title="Edit draft invoice" lead parent=(invoice_url(id), "Draft invoice") />
            <LiveTotals action="/api/invoices/totals".to_owned()>
                <Form id="invoice" action=UpdateInvoice::PATH class="stack">
                    <Version id version />
                    <Hidden name="_currency" value=currency.code().to_owned() />
                    <Card title="Lines">
                        <p class="hint">{limit}</p> <LineEditor fields=LINES lines currency />
                    </Card>
                    <Card title="Terms">
                        <div class="fields">
                            <Input field=TAX_RATE is_number=true value=tax_rate.normalize().to_string() />
                            <Input
                                field=DUE
                                kind="date"
                                value=format::date_input(due_on)
                                hint="Leave it empty to go by the customer's payment terms."
                            />
                        </div>
                        <TextArea field=NOTE value=note.unwrap_or_default() />
                    </Card>
                    <div class="submit-bar">
                        {figures(currency, subtotal, tax_rate).map(figure).collect_view()}
                        <div class="actions"><button class="primary">"Save draft"</button></div>
                    </div>
                </Form>
            </LiveTotals>
        }
    }))
}
