use leptos::{prelude::*, server_fn::ServerFn};

use super::{
    actions::{ChooseAreas, CreateOrganization, UpdateOrganization},
    model::{
        ANALYZES_UPLOADS, CURRENCY, FIRST_WEEKDAY, INVOICE_DETAILS, NAME, Settings, TIME_ZONE, WEEKDAYS,
    },
    store::{self, Saved},
};
use crate::{
    access::{AREAS_ON, Permission, SwitchableArea},
    error::Result,
    http::Visit,
    ui::{CheckboxGroup, Choice, Form, Hidden, Input, Page, PageHeader, PermissionGate, Select, TextArea},
    zone::Zone,
};

pub async fn settings(visit: Visit) -> Result<Page> {
    let Saved { id, version, settings } = store::current(&mut visit.begin().await?).await?;
    let Settings { name, time_zone, currency, first_weekday, invoice_details, analyzes_uploads } = settings;
    let zones = Zone::all()
        .filter(|zone| zone.is_offered())
        .map(|zone| Choice::new(zone.name(), zone.name().replace('_', " ")))
        .collect();
    let weekdays = (1..).zip(WEEKDAYS).map(|(number, day)| Choice::new(number, day)).collect();
    let user = visit.user()?;
    let areas_on = user.organization.as_ref().map(|here| SwitchableArea::keys_on(&here.areas_off));
    let areas = Choice::all::<SwitchableArea>();
    Ok(Page::new("Settings", move || {
        view! {
            <PageHeader title="Settings" lead="These apply to everyone in the organization.">
                <a class="button" href=crate::auth::policy::PATH>"Sign-in policy"</a>
                <a class="button" href="/settings/oversight">"Oversight"</a>
            </PageHeader>
            <div class="card narrow">
                <Form id=format!("settings-{id}") action=UpdateOrganization::PATH>
                    <Hidden name="version" value=version />
                    <Input field=NAME value=name />
                    <Select
                        field=TIME_ZONE
                        choices=zones
                        value=time_zone
                        hint="Times are shown in it, and it decides when a day ends."
                    />
                    <div class="fields">
                        <Input
                            field=CURRENCY
                            value=currency
                            hint="An ISO 4217 code, such as EUR. Existing proformas keep theirs."
                        />
                        <Select
                            field=FIRST_WEEKDAY
                            choices=weekdays
                            value=first_weekday.to_string()
                            hint="Weekly totals start on it."
                        />
                    </div>
                    <TextArea field=INVOICE_DETAILS value=invoice_details.unwrap_or_default() />
                    <PermissionGate permission=Permission::InvoicesView>
                        <p class="hint">
                            "The address, tax number and bank account are in the "
                            <a href="/invoices/settings">"invoice settings"</a> "."
                        </p>
                    </PermissionGate>
                    <Select
                        field=ANALYZES_UPLOADS
                        choices=Choice::list(&[("no", "No"), ("yes", "Yes")])
                        value=if analyzes_uploads { "yes" } else { "no" }
                        hint="If not, whoever may analyze scripts gets a notice of each version."
                    />
                    <div class="actions"><button class="primary">"Save settings"</button></div>
                </Form>
            </div>
            <div class="card narrow areas">
                <Form id=format!("areas-{id}") action=ChooseAreas::PATH>
                    <Hidden name="version" value=version />
                    <CheckboxGroup field=AREAS_ON choices=areas checked=areas_on.unwrap_or_default() />
                    <p class="hint">
                        "An area that is not ticked disappears for everyone. Nothing in it is deleted, and it \
                         all comes back when you tick it again."
                    </p>
                    <div class="actions"><button class="primary">"Save areas"</button></div>
                </Form>
            </div>
        }
    }))
}

pub async fn new(visit: Visit) -> Result<Page> {
    store::guard_create(&*visit.user()?)?;
    Ok(Page::new("New organization", || {
        view! {
            <PageHeader
                title="New organization"
                lead="It starts with the built-in roles, and with you as its owner."
            />
            <div class="card narrow">
                <Form id="new-organization" action=CreateOrganization::PATH>
                    <Input field=NAME />
                    <div class="actions"><button class="primary">"Create organization"</button></div>
                </Form>
            </div>
        }
    }))
}
