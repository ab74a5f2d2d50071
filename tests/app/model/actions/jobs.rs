use super::{Action, Check::*, from, guarded, guarded_and, holding, on};
use crate::model::step::Step;

fn has_no_invoice(s: &Step) -> bool {
    s.me.rows.naming("invoices", "job_id", s.row.id()).iter().all(|invoice| invoice.is_in(&["void"]))
}

pub fn orders() -> Vec<Action> {
    let fills = |s: &Step| from(s, "costs.fill", &["active"]);
    vec![
        on("job_orders", "GET /job-orders/{id}", "select from job_orders where id = '{id}'", |s| {
            guarded(s, "jobs.view")
        }),
        on("", "GET /reports/pnl", "", |s| holding(s, "profit.view")),
        on(
            "job_orders",
            "POST /api/jobs/costs id={id}&actual_1=1",
            "update job_cost_lines set actual = 2 where job_id = '{id}'",
            fills,
        ),
        on(
            "job_orders",
            "",
            "insert into job_cost_lines (job_id, position, description, actual, justification) values ('{id}', 9, 'L', 1, 'J')",
            fills,
        ),
        on(
            "job_orders",
            "POST /api/jobs/complete id={id}",
            "select move_job('{id}', {row.version}, 'completed', null)",
            |s| {
                let is_filled =
                    s.me.rows
                        .naming("job_cost_lines", "job_id", s.row.id())
                        .iter()
                        .all(|line| line.has("actual"));
                [from(s, "costs.fill", &["active"]), vec![May(is_filled)]].concat()
            },
        ),
        on(
            "job_orders",
            "POST /api/jobs/reopen id={id}",
            "select move_job('{id}', {row.version}, 'active', null)",
            |s| [from(s, "costs.fill", &["completed"]), vec![May(has_no_invoice(s))]].concat(),
        ),
        on(
            "job_orders",
            "POST /api/jobs/cancel id={id}&reason=R",
            "select move_job('{id}', {row.version}, 'cancelled', 'R')",
            |s| {
                [
                    from(s, "proformas.approve", &["active", "completed"]),
                    vec![Given(s.me.holds("jobs.view")), May(has_no_invoice(s))],
                ]
                .concat()
            },
        ),
        on(
            "job_orders",
            "POST /api/jobs/close id={id}",
            "select move_job('{id}', {row.version}, 'closed', null)",
            |s| {
                [
                    from(s, "invoices.manage", &["invoiced"]),
                    vec![Given(s.me.holds("jobs.view") && !s.row.is_in(&["completed"]))],
                ]
                .concat()
            },
        ),
    ]
}

pub fn invoices() -> Vec<Action> {
    let drafts = |s: &Step| from(s, "invoices.manage", &["draft"]);
    vec![
        on("invoices", "GET /invoices/{id}", "select from invoices where id = '{id}'", |s| {
            guarded(s, "invoices.view")
        }),
        on("job_orders", "POST /api/invoices/create job_id={id}", "select draft_invoice('{id}')", |s| {
            vec![
                Given(
                    has_no_invoice(s)
                        && !s.me.rows.naming("job_revenue_lines", "job_id", s.row.id()).is_empty(),
                ),
                May(s.me.holds("invoices.manage")),
                Finds(s.me.is_here(s.row)),
                May(s.row.is_in(&["completed"])),
            ]
        }),
        on(
            "invoices",
            "POST /api/invoices/update id={id}&note=N{n}",
            "select save_invoice('{id}', {row.version}, 0, null, 'N', '{L}', '{1}', '{1}')",
            drafts,
        ),
        on(
            "invoices",
            "POST /api/invoices/issue id={id}",
            "select issue_invoice('{id}', {row.version})",
            drafts,
        ),
        on(
            "invoices",
            "POST /api/invoices/delete id={id}",
            "select delete_invoice('{id}', {row.version})",
            drafts,
        ),
        on(
            "invoices",
            "POST /api/invoices/pay id={id}&amount=1",
            "select record_payment('{id}', {row.version}, 1, today_here(), null)",
            |s| from(s, "invoices.manage", &["sent"]),
        ),
        on(
            "invoices",
            "POST /api/invoices/void id={id}&reason=R",
            "select void_invoice('{id}', {row.version}, 'R')",
            |s| {
                let is_unpaid =
                    s.me.rows
                        .naming("payments", "invoice_id", s.row.id())
                        .iter()
                        .all(|paid| paid.has("reversed_at"));
                [from(s, "invoices.manage", &["sent"]), vec![May(is_unpaid)]].concat()
            },
        ),
        on(
            "payments",
            "POST /api/payments/reverse id={id}&reason=R",
            "select reverse_payment('{id}', 'R')",
            |s| guarded_and(s, "invoices.manage", &[May(!s.row.has("reversed_at"))]),
        ),
    ]
}
