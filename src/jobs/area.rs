use crate::access::{
    Permission,
    areas::{Area, RowKind},
};

pub const AREA: Area = Area {
    name: super::permissions::AREA_NAME,
    tables: &[
        ("proformas", "proforma"),
        ("proforma_revenue_lines", "revenue line of a proforma"),
        ("proforma_cost_lines", "cost line of a proforma"),
        ("proforma_rejections", "reason for a rejection"),
        ("job_orders", "job order"),
        ("job_revenue_lines", "revenue line of a job"),
        ("job_cost_lines", "cost line of a job"),
        ("job_reductions", "reduction of a job's revenue"),
        ("invoices", "invoice"),
        ("invoice_lines", "invoice line"),
        ("payments", "payment"),
        ("invoice_follow_ups", "mail or note about an invoice"),
        ("recurring_invoices", "schedule of an invoice"),
        ("invoice_settings", "invoice setting"),
        ("tax_rates", "tax rate"),
    ],
    row_kinds: &[
        RowKind::unowned(
            "proformas",
            "Proformas",
            Permission::ProformasView,
            "'The proforma PJO-' || number",
        )
        .shown_at("/proforma-jo/*"),
        RowKind::unowned("job_orders", "Job orders", Permission::JobsView, "'The job order JO-' || number")
            .shown_at("/job-orders/*"),
        RowKind::unowned(
            "invoices",
            "Invoices",
            Permission::InvoicesView,
            "coalesce('The invoice ' || number, 'A draft invoice')",
        )
        .shown_at("/invoices/*"),
    ],
    belongings: &[],
};
