use super::{Action, Check::*, from, guarded, guarded_and, holding, on};
use crate::model::{rules::rows::Row, step::Step};

fn has_no_invoice(s: &Step) -> bool {
    s.me.rows.naming("invoices", "job_id", s.row.id()).iter().all(|invoice| invoice.is_in(&["void"]))
}

/// A deposit does not hold a job, and neither does an invoice that was credited in full.
fn is_free_of_invoices(s: &Step) -> bool {
    let is_no_bar = |invoice: &&Row| {
        invoice.is_in(&["void"])
            || ["is_deposit", "is_credited", "credited_id"].iter().any(|mark| invoice.has(mark))
    };
    s.me.rows.naming("invoices", "job_id", s.row.id()).iter().all(is_no_bar)
}

fn is_untouched(s: &Step) -> bool {
    s.me.rows.naming("payments", "invoice_id", s.row.id()).iter().all(|paid| paid.has("reversed_at"))
        && s.me.rows.naming("invoices", "credited_id", s.row.id()).iter().all(|note| note.is_in(&["void"]))
}

pub fn orders() -> Vec<Action> {
    let fills = |s: &Step| guarded(s, "costs.fill");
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
            "insert into job_cost_lines (job_id, position, description, actual, justification) values ('{id}', 99, 'L', 1, 'J')",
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
            |s| [from(s, "costs.fill", &["completed"]), vec![May(is_free_of_invoices(s))]].concat(),
        ),
        on(
            "job_orders",
            "POST /api/jobs/cancel id={id}&reason=R",
            "select move_job('{id}', {row.version}, 'cancelled', 'R')",
            |s| {
                [
                    from(s, "proformas.approve", &["active", "completed"]),
                    vec![Given(s.me.holds("jobs.view")), May(is_free_of_invoices(s))],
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
        on(
            "job_orders",
            "POST /api/jobs/resume id={id}",
            "select move_job('{id}', {row.version}, 'completed', null)",
            |s| {
                [
                    vec![Given(s.me.holds("jobs.view") && !s.row.is_in(&["active"]))],
                    from(s, "invoices.manage", &["closed"]),
                ]
                .concat()
            },
        ),
        on(
            "job_orders",
            "POST /api/jobs/redate id={id}&completed_on={day}",
            "select redate_job('{id}', {row.version}, '{day}')",
            |s| from(s, "costs.fill", &["completed", "invoiced", "closed"]),
        ),
        on(
            "job_orders",
            "POST /api/proformas/create job_id={id}&description=D&cost_description_1=C&cost_price_1=5",
            "insert into proformas (changed_job_id, customer_id, description, currency, decimals) values ('{id}', '{row.customer_id}', 'D', 'USD', 2)",
            |s| {
                let may_draft = s.me.holds("proformas.create") && s.me.holds("jobs.view");
                vec![May(may_draft), Finds(s.me.sees(s.row)), May(!s.row.is_in(&["closed", "cancelled"]))]
            },
        ),
    ]
}

/// What is done with an invoice once it is issued, and the settings that all share.
pub fn after_issue() -> Vec<Action> {
    let manages = |s: &Step| holding(s, "invoices.manage");
    vec![
        on(
            "invoices",
            "POST /api/invoices/credit id={id}&reason=R",
            "select credit_invoice('{id}', null, 'R', null)",
            |s| {
                let is_invoice = !s.row.has("credited_id");
                [
                    vec![Given(is_untouched(s))],
                    from(s, "invoices.manage", &["sent", "paid"]),
                    vec![May(is_invoice)],
                ]
                .concat()
            },
        ),
        on(
            "invoices",
            "POST /api/invoices/write_off id={id}&amount=1&reason=R",
            "select record_payment('{id}', null, 1, today_here(), 'R', 'write_off')",
            |s| from(s, "invoices.manage", &["sent"]),
        ),
        on(
            "invoices",
            "POST /api/invoices/refund id={id}&amount=1",
            "select record_payment('{id}', null, 1, today_here(), null, 'refund')",
            |s| guarded_and(s, "invoices.manage", &[May(s.row.has("is_overpaid"))]),
        ),
        on(
            "invoices",
            "POST /api/payments/create invoice_id={id}&amount=1",
            "select record_receipt('{{id}}', '{null}', '{1}', today_here(), null)",
            |s| from(s, "invoices.manage", &["sent"]),
        ),
        on(
            "invoices",
            "POST /api/invoices/note id={id}&message=M",
            "select follow_up_invoice('{id}', 'note', null, 'M')",
            |s| from(s, "invoices.manage", &["sent", "paid"]),
        ),
        on(
            "invoices",
            "POST /api/invoices/repeat id={id}&period=year&starts_on=2099-01-01",
            "select repeat_invoice('{id}', 'year', '2099-01-01', null)",
            |s| {
                guarded_and(
                    s,
                    "invoices.manage",
                    &[May(!s.row.has("job_id") && !s.row.has("credited_id") && !s.row.is_in(&["void"]))],
                )
            },
        ),
        on(
            "",
            "POST /api/invoice_settings/seller address=A{n}",
            "select save_seller_details(null, '{}')",
            manages,
        ),
        on(
            "",
            "POST /api/invoice_settings/reminders reminder_days=9",
            "select save_reminder_days(null, '{9}')",
            manages,
        ),
        on(
            "tax_rates",
            "POST /api/tax_rates/update id={id}&name=N{n}&rate=1",
            "select save_tax_rate('{id}', {row.version}, 'N{n}', 'rate', 1, null, false)",
            |s| guarded(s, "invoices.manage"),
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
                Finds(s.me.is_here(s.row) && (s.me.sees(s.row) || !s.row.is_in(&["active", "cancelled"]))),
                May(s.row.is_in(&["active", "completed"])),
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
                let is_invoice = !s.row.has("credited_id");
                [vec![Given(is_invoice)], from(s, "invoices.manage", &["sent"]), vec![May(is_untouched(s))]]
                    .concat()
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
