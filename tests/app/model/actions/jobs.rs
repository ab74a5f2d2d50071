use super::{Action, Check, Check::*, guarded, guarded_and, holding, on};
use crate::model::{rules::catalogue::Key, step::Step};

fn from(s: &Step, permission: Key, statuses: &[&str]) -> Vec<Check> {
    guarded_and(s, permission, &[May(s.row.is_in(statuses))])
}

pub fn customers() -> Vec<Action> {
    let manages = |s: &Step| guarded(s, "customers.manage");
    vec![
        on("customers", "GET /customers/{id}", "select from customers where id = '{id}'", |s| guarded(s, "customers.view")),
        on("", "POST /api/customers/create name=C{n}", "insert into customers (name) values ('C{n}')", |s| holding(s, "customers.manage")),
        on("customers", "POST /api/customers/update id={id}&name=C{n}", "update customers set name = 'C{n}' where id = '{id}'", manages),
        on("customers", "POST /api/customer_contacts/create customer_id={id}&name=N",
            "insert into customer_contacts (customer_id, name) values ('{id}', 'N')", manages),
        on("customer_contacts", "POST /api/customer_contacts/update id={id}&name=N{n}", "update customer_contacts set name = 'N' where id = '{id}'", manages),
        on("customer_contacts", "POST /api/customer_contacts/delete id={id}", "delete from customer_contacts where id = '{id}'", manages),
    ]
}

pub fn proformas() -> Vec<Action> {
    let drafts = |s: &Step| from(s, "proformas.create", &["draft", "rejected"]);
    let decides = |s: &Step| from(s, "proformas.approve", &["pending"]);
    vec![
        on("proformas", "GET /proforma-jo/{id}", "select from proformas where id = '{id}'", |s| guarded(s, "proformas.view")),
        on("customers", "POST /api/proformas/create customer_id={id}&description=D&cost_description_1=C&cost_price_1=5",
            "insert into proformas (customer_id, description, currency, decimals) values ('{id}', 'D', 'USD', 2)",
            |s| vec![May(s.me.holds("proformas.create")), Finds(s.me.sees(s.row))]),
        on("proformas", "POST /api/proformas/update id={id}&customer_id={row.customer_id}&description=D{n}&cost_description_1=C&cost_price_1=5",
            "update proformas set description = 'D{n}', status = 'draft' where id = '{id}'", drafts),
        on("proformas", "POST /api/proformas/submit id={id}", "update proformas set status = 'pending' where id = '{id}'",
            |s| guarded_and(s, "proformas.create", &[Given(!s.row.is_in(&["pending"])), May(!s.row.is_in(&["approved"]))])),
        on("proformas", "POST /api/proformas/withdraw id={id}", "update proformas set status = 'draft' where id = '{id}'",
            |s| guarded_and(s, "proformas.create", &[Given(s.row.is_in(&["pending", "approved"])), May(s.row.is_in(&["pending"]))])),
        on("proformas", "POST /api/proformas/approve id={id}&version={row.version}", "select decide_proforma('{id}', {row.version}, null)", decides),
        on("proformas", "POST /api/proformas/reject id={id}&reason=R", "select decide_proforma('{id}', {row.version}, 'R')", decides),
        on("proformas", "POST /api/proformas/delete id={id}", "delete from proformas where id = '{id}'", drafts),
        on("proformas", "", "insert into proforma_cost_lines (proforma_id, position, description, quantity, unit_price) values ('{id}', 9, 'L', 1, 1)", writes_lines),
        on("proformas", "", "insert into proforma_revenue_lines (proforma_id, position, description, quantity, unit_price) values ('{id}', 9, 'L', 1, 1)", writes_revenue),
        on("proforma_cost_lines", "", "update proforma_cost_lines set unit_price = 2 where proforma_id = '{row.proforma_id}'", |s| writes_lines(&s.on_parent("proforma_id", "proformas"))),
        on("proforma_revenue_lines", "", "update proforma_revenue_lines set unit_price = 2 where proforma_id = '{row.proforma_id}'", |s| writes_revenue(&s.on_parent("proforma_id", "proformas"))),
        on("proforma_cost_lines", "", "delete from proforma_cost_lines where proforma_id = '{row.proforma_id}'", |s| writes_lines(&s.on_parent("proforma_id", "proformas"))),
        on("proforma_revenue_lines", "", "delete from proforma_revenue_lines where proforma_id = '{row.proforma_id}'", |s| writes_revenue(&s.on_parent("proforma_id", "proformas"))),
    ]
}

fn writes_lines(s: &Step) -> Vec<Check> {
    [from(s, "proformas.create", &["draft"]), vec![Given(!s.row.is_in(&["rejected"]))]].concat()
}

fn writes_revenue(s: &Step) -> Vec<Check> {
    [writes_lines(s), holding(s, "revenue.view")].concat()
}

fn has_no_invoice(s: &Step) -> bool {
    s.me.rows.naming("invoices", "job_id", s.row.id()).iter().all(|invoice| invoice.is_in(&["void"]))
}

pub fn orders() -> Vec<Action> {
    let fills = |s: &Step| from(s, "costs.fill", &["active"]);
    vec![
        on("job_orders", "GET /job-orders/{id}", "select from job_orders where id = '{id}'", |s| guarded(s, "jobs.view")),
        on("", "GET /reports/pnl", "", |s| holding(s, "profit.view")),
        on("job_orders", "POST /api/jobs/costs id={id}&actual_1=1", "update job_cost_lines set actual = 2 where job_id = '{id}'", fills),
        on("job_orders", "", "insert into job_cost_lines (job_id, position, description, actual, justification) values ('{id}', 9, 'L', 1, 'J')", fills),
        on("job_orders", "POST /api/jobs/complete id={id}", "select move_job('{id}', {row.version}, 'completed', null)", |s| {
            let is_filled = s.me.rows.naming("job_cost_lines", "job_id", s.row.id()).iter().all(|line| line.has("actual"));
            [from(s, "costs.fill", &["active"]), vec![May(is_filled)]].concat()
        }),
        on("job_orders", "POST /api/jobs/reopen id={id}", "select move_job('{id}', {row.version}, 'active', null)",
            |s| [from(s, "costs.fill", &["completed"]), vec![May(has_no_invoice(s))]].concat()),
        on("job_orders", "POST /api/jobs/cancel id={id}&reason=R", "select move_job('{id}', {row.version}, 'cancelled', 'R')",
            |s| [from(s, "proformas.approve", &["active", "completed"]), vec![Given(s.me.holds("jobs.view")), May(has_no_invoice(s))]].concat()),
        on("job_orders", "POST /api/jobs/close id={id}", "select move_job('{id}', {row.version}, 'closed', null)",
            |s| [from(s, "invoices.manage", &["invoiced"]), vec![Given(s.me.holds("jobs.view") && !s.row.is_in(&["completed"]))]].concat()),
    ]
}

pub fn invoices() -> Vec<Action> {
    let drafts = |s: &Step| from(s, "invoices.manage", &["draft"]);
    vec![
        on("invoices", "GET /invoices/{id}", "select from invoices where id = '{id}'", |s| guarded(s, "invoices.view")),
        on("job_orders", "POST /api/invoices/create job_id={id}", "select draft_invoice('{id}')", |s| vec![
            Given(has_no_invoice(s) && !s.me.rows.naming("job_revenue_lines", "job_id", s.row.id()).is_empty()),
            May(s.me.holds("invoices.manage")),
            Finds(s.me.is_here(s.row)),
            May(s.row.is_in(&["completed"])),
        ]),
        on("invoices", "POST /api/invoices/update id={id}&note=N{n}",
            "select save_invoice('{id}', {row.version}, 0, null, 'N', '{L}', '{1}', '{1}')", drafts),
        on("invoices", "POST /api/invoices/issue id={id}", "select issue_invoice('{id}', {row.version})", drafts),
        on("invoices", "POST /api/invoices/delete id={id}", "select delete_invoice('{id}', {row.version})", drafts),
        on("invoices", "POST /api/invoices/pay id={id}&amount=1", "select record_payment('{id}', {row.version}, 1, today_here(), null)",
            |s| from(s, "invoices.manage", &["sent"])),
        on("invoices", "POST /api/invoices/void id={id}&reason=R", "select void_invoice('{id}', {row.version}, 'R')", |s| {
            let is_unpaid = s.me.rows.naming("payments", "invoice_id", s.row.id()).iter().all(|paid| paid.has("reversed_at"));
            [from(s, "invoices.manage", &["sent"]), vec![May(is_unpaid)]].concat()
        }),
        on("payments", "POST /api/payments/reverse id={id}&reason=R", "select reverse_payment('{id}', 'R')",
            |s| guarded_and(s, "invoices.manage", &[May(!s.row.has("reversed_at"))])),
    ]
}
