//! A job from quote to cash: proformas, job orders, invoices, and what they earned.

pub mod area;
pub mod billing;
pub mod invoices;
pub mod lines;
pub mod orders;
mod permissions;
pub mod proformas;
pub mod results;
mod routes;
mod summary;

use crate::{
    access::{
        Dashboard, Permission,
        sections::{NavGroup, Section},
    },
    feature::{CardPlace, Command, DashboardCard, Feature, RelatedCard, Shortcut},
    notices::NoticeSubject,
    rule_file,
};

pub const FEATURE: Feature = Feature {
    permissions: permissions::PERMISSIONS,
    sections: &[
        Section::new(NavGroup::Jobs, "/proforma-jo", "Proformas", Permission::ProformasView)
            .with_icon(icondata_lu::LuFileText)
            .counting("count_proformas_to_approve", "to approve"),
        Section::new(NavGroup::Jobs, "/job-orders", "Job orders", Permission::JobsView)
            .with_icon(icondata_lu::LuBriefcase),
        Section::new(NavGroup::Jobs, "/invoices", "Invoices", Permission::InvoicesView)
            .with_icon(icondata_lu::LuReceiptText),
        Section::new(NavGroup::Jobs, "/reports/pnl", "Profit and loss", Permission::ProfitView)
            .with_icon(icondata_lu::LuChartLine),
    ],
    routes: Some(routes::ROUTES),
    area: Some(area::AREA),
    rules: &[
        rule_file!("proformas/rules.sql", proformas::model::AWAITING_APPROVAL),
        rule_file!(
            "orders/rules.sql",
            orders::model::HAS_INVOICES,
            orders::model::NOT_FULLY_INVOICED,
            orders::model::COSTS_MISSING,
            orders::model::COMPLETED_IN_THE_FUTURE
        ),
        rule_file!("orders/approval.sql", proformas::model::NEEDS_A_SECOND_PERSON),
        rule_file!("results/rules.sql"),
        rule_file!("invoices/rules.sql", invoices::model::ALREADY_ISSUED, invoices::line::DISCOUNT_TOO_LARGE),
        rule_file!(
            "invoices/settings/rules.sql",
            invoices::settings::model::USUAL_INVOICE_PATTERN,
            invoices::settings::model::USUAL_CREDIT_PATTERN,
            invoices::settings::model::PATTERN_RULE
        ),
        rule_file!("invoices/drafts.sql", invoices::model::NEEDS_AN_AMOUNT),
        rule_file!("invoices/issuing.sql", invoices::model::HAS_PAYMENTS),
        rule_file!("invoices/credits/rules.sql", invoices::credits::model::NOTHING_TO_CREDIT),
        rule_file!(
            "invoices/payments/rules.sql",
            invoices::payments::model::PAID_IN_THE_FUTURE,
            invoices::payments::model::ALREADY_REVERSED,
            invoices::payments::model::ONE_CUSTOMER_AND_CURRENCY
        ),
        rule_file!(
            "invoices/recurring/rules.sql",
            invoices::recurring::model::ONLY_WITHOUT_A_JOB,
            invoices::recurring::model::STARTS_AFTER_TODAY
        ),
        rule_file!("invoices/follow_ups/rules.sql"),
        rule_file!("invoices/books/rules.sql"),
        rule_file!("invoices/notices.sql"),
        rule_file!("search.sql"),
    ],
    notices: &[
        NoticeSubject {
            table: "proformas",
            noun: "a proforma",
            path: "/proforma-jo/*",
            title: "proforma_notice_title",
            deeds: &[],
        },
        NoticeSubject {
            table: "job_orders",
            noun: "a job that is ready to invoice",
            path: "/job-orders/*",
            title: "job_notice_title",
            deeds: &[("submitted", "completed")],
        },
        NoticeSubject {
            table: "invoices",
            noun: "invoice",
            path: "/invoices/*",
            title: "invoice_notice_title",
            deeds: &[
                ("overdue", "reminds you of an overdue"),
                ("drafted", "drafted a recurring"),
                ("failed", "could not mail an"),
            ],
        },
        NoticeSubject {
            table: "invoice_settings",
            noun: "your firm's details",
            path: "/invoices/settings",
            title: "seller_notice_title",
            deeds: &[("revised", "changed")],
        },
    ],
    mail_writers: &[invoices::follow_ups::WRITER],
    sweeps: &["remind_of_overdue_invoices", "draft_recurring_invoices", "send_invoice_reminders"],
    inner_finders: &[invoices::payments::FINDER],
    finders: &[proformas::FINDER, orders::FINDER, invoices::FINDER],
    shortcuts: &[
        Shortcut { path: "/invoices/receivables", label: "Receivables", permission: None },
        Shortcut { path: "/invoices/payments", label: "Payments", permission: None },
        Shortcut { path: "/invoices/books", label: "Export for the accountant", permission: None },
        Shortcut { path: "/invoices/settings", label: "Invoice settings and tax rates", permission: None },
    ],
    commands: &[
        Command {
            path: "/proforma-jo/new",
            label: "New proforma",
            permissions: &[Permission::ProformasCreate, Permission::CustomersView],
        },
        Command { path: "/invoices/new", label: "New invoice", permissions: &[Permission::InvoicesManage] },
    ],
    figures: &[DashboardCard {
        place: CardPlace::Daily,
        order: 20,
        load: |tx| Box::pin(results::cards::figures(tx)),
    }],
    charts: &[DashboardCard {
        place: CardPlace::Daily,
        order: 20,
        load: |tx| Box::pin(results::cards::chart(tx)),
    }],
    dashboard: &[
        DashboardCard {
            place: CardPlace::Layouts(&[Dashboard::Manager]),
            order: 50,
            load: |tx| Box::pin(results::cards::margin(tx)),
        },
        DashboardCard {
            place: CardPlace::Layouts(&[Dashboard::Finance]),
            order: 90,
            load: |tx| Box::pin(invoices::cards::receivables(tx)),
        },
    ],
    queues: &[
        DashboardCard {
            place: CardPlace::Layouts(&[Dashboard::Manager]),
            order: 30,
            load: |tx| Box::pin(proformas::cards::approvals(tx)),
        },
        DashboardCard {
            place: CardPlace::Layouts(&[Dashboard::Manager]),
            order: 40,
            load: |tx| Box::pin(orders::cards::over_budget(tx)),
        },
        DashboardCard {
            place: CardPlace::Layouts(&[Dashboard::Ops]),
            order: 60,
            load: |tx| Box::pin(orders::cards::costs_to_fill(tx)),
        },
        DashboardCard {
            place: CardPlace::Layouts(&[Dashboard::Ops]),
            order: 70,
            load: |tx| Box::pin(orders::cards::at_risk(tx)),
        },
        DashboardCard {
            place: CardPlace::Layouts(&[Dashboard::Finance]),
            order: 80,
            load: |tx| Box::pin(invoices::cards::to_invoice(tx)),
        },
        DashboardCard {
            place: CardPlace::Layouts(&[Dashboard::Finance]),
            order: 100,
            load: |tx| Box::pin(invoices::cards::overdue(tx)),
        },
    ],
    related: &[
        RelatedCard { to: "customers", load: |tx, id| Box::pin(orders::cards::of_customer(tx, id)) },
        RelatedCard { to: "customers", load: |tx, id| Box::pin(invoices::cards::of_customer(tx, id)) },
    ],
    demo: &[include_str!("demo.sql"), include_str!("invoices/demo.sql")],
    sample: &[include_str!("sample.sql"), include_str!("invoices/sample.sql")],
    resources: &[
        invoices::payments::api::PAYMENTS,
        invoices::api::INVOICES,
        orders::api::JOB_ORDERS,
        proformas::api::PROFORMAS,
    ],
    row_actions: &[proformas::ACTIONS, orders::ACTIONS, invoices::ACTIONS],
    ..Feature::EMPTY
};

// Paths that an earlier release offered.
#[doc(hidden)]
pub use crate::customers;
