use leptos::{prelude::*, server_fn::ServerFn};

use super::{InvoiceLineEditor, TotalsBar};
use crate::{
    error::Result,
    format,
    http::Visit,
    islands::LiveTotals,
    jobs::{
        invoices::{
            actions::UpdateInvoice,
            line::Tax,
            model::{
                DUE, Edit, Invoice, NOTE, ORDER_NUMBER, SUBJECT, TAX_RATE, WORK_FROM, WORK_TO, invoice_url,
            },
            settings::{self, SETTINGS_PATH},
            store::{self, guard_invoice},
        },
        orders::model::job_name,
    },
    ui::{Card, Form, Hidden, Input, Page, PageHeader, TextArea, Version},
};

pub async fn edit(visit: Visit) -> Result<Page> {
    let mut tx = visit.begin().await?;
    let draft = guard_invoice::<Edit>(&mut tx, visit.id()?).await?;
    let lines = store::lines(tx.conn(), &draft).await?;
    let max_subtotal = store::max_subtotal(&mut tx, &draft).await?;
    let rates = settings::tax_rates(&mut tx).await?;
    let draft = draft.into_row();
    let Invoice { id, version, currency, tax_rate, .. } = draft;
    // Where every line has a named rate, one for the whole invoice would only confuse.
    let has_flat_rate =
        !rates.iter().any(|rate| rate.is_default) || lines.iter().any(|line| line.tax.rate.is_none());
    let has_no_named_rates = rates.is_empty();
    let taxes: Vec<Tax> =
        has_flat_rate.then(Tax::default).into_iter().chain(rates.into_iter().map(|rate| rate.tax)).collect();
    let lead = match draft.job_number {
        Some(number) => format!("{} for {}", job_name(number), draft.customer),
        None => format!("For {}, in {}", draft.customer, currency.code()),
    };
    let advice = match max_subtotal {
        Some(limit) => format!(
            "Up to {} before discounts and tax. To invoice a part, lower a line, or empty it to remove it.",
            currency.money(limit)
        ),
        None => "Empty a line to remove it.".to_owned(),
    };
    Ok(Page::new("Edit draft invoice", move || {
        let edited = lines.clone();
        view! {
            <PageHeader title="Edit draft invoice" lead parent=(invoice_url(id), "Draft invoice") />
            <LiveTotals action="/api/invoices/totals".to_owned()>
                <Form id="invoice" action=UpdateInvoice::PATH class="stack">
                    <Version id version />
                    <Hidden name="_currency" value=currency.code().to_owned() />
                    <Card title="Lines">
                        <p class="hint">{advice}</p>
                        <InvoiceLineEditor lines=edited currency taxes flat_label="The tax rate typed below".to_owned() />
                        {has_flat_rate.then(|| view! {
                            <div class="fields single">
                                <Input field=TAX_RATE is_number=true value=tax_rate.normalize().to_string() />
                            </div>
                        })}
                        {has_no_named_rates.then(|| view! {
                            <p class="hint">
                                "For tax by line, exempt or reverse charge, name your rates in the "
                                <a href=SETTINGS_PATH>"invoice settings"</a> "."
                            </p>
                        })}
                    </Card>
                    {terms(draft)}
                    <TotalsBar lines flat=tax_rate currency submit="Save draft" />
                </Form>
            </LiveTotals>
        }
    }))
}

fn terms(draft: Invoice) -> AnyView {
    view! {
        <Card title="Work and terms">
            <TextArea field=SUBJECT value=draft.subject.unwrap_or_default() />
            <div class="fields pairs">
                <Input field=WORK_FROM kind="date" value=format::date_input(draft.work_from) />
                <Input field=WORK_TO kind="date" value=format::date_input(draft.work_to) />
                <Input field=ORDER_NUMBER value=draft.order_number.unwrap_or_default() />
                <Input
                    field=DUE
                    kind="date"
                    value=format::date_input(draft.due_on)
                    hint="Leave it empty to go by the customer's payment terms."
                />
            </div>
            <TextArea field=NOTE value=draft.note.unwrap_or_default() />
        </Card>
    }
    .into_any()
}
