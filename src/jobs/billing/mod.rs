//! From transferred hours to an invoice: rates, drafts, and what hours are worth and cost.
//!
//! It registers apart from the rest of `jobs`, because its rules come after those of invoices.

mod cards;
mod drafts;
mod header;
mod hours;
mod labour;
mod overview;
mod rates;
mod routes;
mod timesheet;
mod values;

pub(crate) use hours::{backlog, model::hours_url};
pub(super) use labour::unrated_note;
pub(super) use timesheet::timesheet;
pub(super) use values::HourValues;

use crate::{
    access::{
        EffectiveUser, Permission,
        areas::Area,
        sections::{NavGroup, Section},
    },
    feature::{CardPlace, Command, DashboardCard, Feature, RelatedCard, Shortcut},
    notices::NoticeSubject,
    rule_file,
    timesheets::entries::model::IS_BILLED,
};

pub const FEATURE: Feature = Feature {
    sections: &[Section::new(NavGroup::Jobs, "/billing", "Billing", Permission::InvoicesView)
        .with_icon(icondata_lu::LuHandCoins)
        .also_open_to(sets_rates)],
    routes: Some(routes::ROUTES),
    area: Some(Area {
        name: crate::customers::AREA_NAME,
        tables: &[
            ("billing_rates", "billing rate"),
            ("cost_rates", "cost rate"),
            ("project_terms", "way of billing a project"),
            ("billable_hours", "billing of an entry"),
        ],
        row_kinds: &[],
        belongings: &[],
    }),
    rules: &[
        rule_file!("rates/rules.sql"),
        rule_file!("hours/rules.sql", IS_BILLED),
        rule_file!("drafts.sql", drafts::HOURS_MOVED_ON),
        rule_file!("values.sql"),
    ],
    notices: &[NoticeSubject {
        table: "billable_hours",
        noun: "hours to billing",
        path: "/billing",
        title: "transfer_notice_title",
        deeds: &[],
    }],
    pickers: &[|_| rates::CUSTOMERS, |_| rates::PROJECTS, |_| rates::BILLED_PEOPLE, |_| rates::PAID_PEOPLE],
    commands: &[Command {
        path: "/billing",
        label: "Bill hours",
        permissions: &[Permission::InvoicesManage],
    }],
    shortcuts: &[
        Shortcut {
            path: "/billing/hours",
            label: "Unbilled hours",
            permission: Some(Permission::InvoicesView),
        },
        Shortcut {
            path: "/billing/rates",
            label: "Billing rates",
            permission: Some(Permission::RatesManage),
        },
        Shortcut { path: "/billing/costs", label: "Cost rates", permission: Some(Permission::LabourManage) },
    ],
    queues: &[DashboardCard { place: CardPlace::Daily, order: 75, load: |tx| Box::pin(cards::to_bill(tx)) }],
    related: &[
        RelatedCard { to: "projects", load: |tx, id| Box::pin(cards::of_project(tx, id)) },
        RelatedCard { to: "customers", load: |tx, id| Box::pin(cards::of_customer(tx, id)) },
        RelatedCard { to: "invoices", load: |tx, id| Box::pin(timesheet::card(tx, id)) },
    ],
    demo: &[include_str!("demo.sql")],
    sample: &[include_str!("sample.sql")],
    resources: &[rates::api::BILLING_RATES, rates::api::COST_RATES, hours::api::BILLING_HOURS],
    ..Feature::EMPTY
};

fn sets_rates(user: &EffectiveUser) -> bool {
    user.has_permission(Permission::RatesManage) || user.has_permission(Permission::LabourManage)
}
