use leptos::{prelude::*, server_fn::ServerFn};

use super::{
    actions::{CreateTaxRate, DeleteTaxRate, UpdateTaxRate},
    model::{IS_DEFAULT, RATE, RATE_KIND, RATE_NAME, TaxRate, WORDING},
};
use crate::{
    input::Options,
    jobs::invoices::line::TaxKind,
    money::Decimal,
    ui::{
        Badge, Card, Checkbox, Choice, Confirm, Dialog, DialogButtons, Form, Hidden, Input, Select, Version,
    },
};

pub fn card(rates: Vec<TaxRate>, can_manage: bool) -> AnyView {
    let first = TaxRate { is_default: rates.is_empty(), ..TaxRate::default() };
    let add = move || {
        view! {
            <Dialog id="new-rate" button="Add a rate" title="Add a tax rate">
                <Form id="new-rate" action=CreateTaxRate::PATH>{inputs(first)}</Form>
            </Dialog>
        }
    };
    let items: Vec<AnyView> = rates.into_iter().map(|rate| item(rate, can_manage)).collect();
    view! {
        <Card title="Tax rates" aside=move || can_manage.then(add)>
            {if items.is_empty() {
                view! { <p class="muted">"None yet. Until there are, you type one rate for each invoice."</p> }.into_any()
            } else {
                view! { <ul class="payments">{items}</ul> }.into_any()
            }}
        </Card>
    }
    .into_any()
}

fn item(rate: TaxRate, can_manage: bool) -> AnyView {
    let TaxRate { id, version, is_default, .. } = rate;
    let (label, wording) = (rate.tax.label(Decimal::ZERO), rate.tax.wording.clone());
    let question = format!("Delete “{label}”?");
    view! {
        <li>
            <div>
                <span><strong><bdi>{label}</bdi></strong> " " {is_default.then(|| view! { <Badge text="Default" /> })}</span>
                {wording.map(|wording| view! { <small><bdi>{wording}</bdi></small> })}
            </div>
            {can_manage.then(|| view! {
                <div class="actions">
                    <Dialog id=format!("rate-{id}") button="Edit" title="Edit this tax rate">
                        <Form id=format!("rate-{id}") action=UpdateTaxRate::PATH><Version id version /> {inputs(rate)}</Form>
                    </Dialog>
                    <Confirm id=format!("delete-rate-{id}") action=DeleteTaxRate::PATH button="Delete" question answer="Delete rate">
                        <Hidden name="id" value=id />
                        <p>"Invoices and drafts that use it keep it."</p>
                    </Confirm>
                </div>
            })}
        </li>
    }
    .into_any()
}

fn inputs(TaxRate { tax, is_default, .. }: TaxRate) -> AnyView {
    let (choices, kind) = (Choice::all::<TaxKind>(), tax.kind.unwrap_or_default());
    let rate = tax.rate.filter(|_| kind == TaxKind::Rate).map(|rate| rate.normalize().to_string());
    view! {
        <Input field=RATE_NAME value=tax.name.unwrap_or_default() placeholder="Such as VAT" />
        <div class="fields">
            <Select field=RATE_KIND choices value=kind.key() />
            <Input field=RATE is_number=true value=rate.unwrap_or_default() />
        </div>
        <Input
            field=WORDING
            value=tax.wording.unwrap_or_default()
            hint="Optional. Exempt and reverse charge get the usual words if you leave it empty."
        />
        <Checkbox field=IS_DEFAULT checked=is_default />
        <DialogButtons submit="Save rate" />
    }
    .into_any()
}
