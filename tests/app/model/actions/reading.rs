//! Further ways to a row, each with a guard of its own.

use super::{Action, Check::*, guarded, guarded_and, holding, on};

pub fn downloads_and_pages() -> Vec<Action> {
    vec![
        on("entries", "GET /entries/bulk?id={id}", "", |s| {
            guarded_and(s, "entries.edit", &[Given(!s.row.has("transfer_id"))])
        }),
        on("transfers", "GET /transfer/{id}/download", "", |s| {
            vec![Given(!s.row.has("undone_by")), May(s.me.holds("transfers.view")), Finds(s.me.sees(s.row))]
        }),
        on("", "GET /attendance?user_id={person}", "", |s| {
            let is_member = s.me.org.members.contains_key(s.person);
            let is_in_scope = s.me.has("attendance.view", s.me.scope_for_person(s.person));
            vec![
                Given(is_member || s.person != s.me.id),
                May(s.me.holds("attendance.view")),
                Finds(is_member && is_in_scope),
            ]
        }),
        on("users", "GET /pictures/{id}", "", |s| vec![Finds(s.me.sees(s.row))]),
        on("customers", "GET /customers/{id}/edit", "", |s| {
            vec![
                May(s.me.holds("customers.view")),
                Finds(s.me.sees(s.row)),
                May(s.me.holds("customers.manage")),
            ]
        }),
        // The form is of no use without a customer to choose.
        on("", "GET /proforma-jo/new", "", |s| {
            vec![May(s.me.holds("proformas.create")), May(s.me.holds("customers.view"))]
        }),
        on("", "GET /reports/pnl/export", "", |s| holding(s, "profit.view")),
        on("scripts", "GET /scripts/{id}/original", "", |s| guarded(s, "scripts.view")),
        on("review_reports", "GET /reports/{id}/download", "", |s| guarded(s, "reports.view")),
        on("glossary_terms", "GET /glossary/{id}", "", |s| guarded(s, "glossary.manage")),
    ]
}
