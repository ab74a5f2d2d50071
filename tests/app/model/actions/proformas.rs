use super::{Action, Check, Check::*, from, guarded, guarded_and, holding, on};
use crate::model::step::Step;

pub fn customers() -> Vec<Action> {
    let manages = |s: &Step| guarded(s, "customers.manage");
    vec![
        on("customers", "GET /customers/{id}", "select from customers where id = '{id}'", |s| {
            guarded(s, "customers.view")
        }),
        on("", "POST /api/customers/create name=C{n}", "insert into customers (name) values ('C{n}')", |s| {
            holding(s, "customers.manage")
        }),
        on(
            "customers",
            "POST /api/customers/update id={id}&name=C{n}",
            "update customers set name = 'C{n}' where id = '{id}'",
            manages,
        ),
        on(
            "customers",
            "POST /api/customers/restore id={id}",
            "update customers set is_archived = false where id = '{id}'",
            manages,
        ),
        on(
            "customers",
            "POST /api/customer_contacts/create customer_id={id}&name=N",
            "insert into customer_contacts (customer_id, name) values ('{id}', 'N')",
            manages,
        ),
        on(
            "customer_contacts",
            "POST /api/customer_contacts/update id={id}&name=N{n}",
            "update customer_contacts set name = 'N' where id = '{id}'",
            manages,
        ),
        on(
            "customer_contacts",
            "POST /api/customer_contacts/delete id={id}",
            "delete from customer_contacts where id = '{id}'",
            manages,
        ),
    ]
}

pub fn proformas() -> Vec<Action> {
    let drafts = |s: &Step| from(s, "proformas.create", &["draft", "rejected"]);
    let decides = |s: &Step| from(s, "proformas.approve", &["pending"]);
    vec![
        on("proformas", "GET /proforma-jo/{id}", "select from proformas where id = '{id}'", |s| {
            guarded(s, "proformas.view")
        }),
        on(
            "customers",
            "POST /api/proformas/create customer_id={id}&description=D&cost_description_1=C&cost_price_1=5",
            "insert into proformas (customer_id, description, currency, decimals) values ('{id}', 'D', 'USD', 2)",
            |s| {
                vec![
                    Given(!s.row.is_archived()),
                    May(s.me.holds("proformas.create")),
                    Finds(s.me.sees(s.row)),
                ]
            },
        ),
        on(
            "proformas",
            "POST /api/proformas/update id={id}&customer_id={row.customer_id}&description=D{n}&cost_description_1=C&cost_price_1=5",
            "update proformas set description = 'D{n}', status = 'draft' where id = '{id}'",
            drafts,
        ),
        on(
            "proformas",
            "POST /api/proformas/submit id={id}",
            "update proformas set status = 'pending' where id = '{id}'",
            |s| {
                guarded_and(
                    s,
                    "proformas.create",
                    &[Given(!s.row.is_in(&["pending"])), May(!s.row.is_in(&["approved"]))],
                )
            },
        ),
        on(
            "proformas",
            "POST /api/proformas/withdraw id={id}",
            "update proformas set status = 'draft' where id = '{id}'",
            |s| {
                guarded_and(
                    s,
                    "proformas.create",
                    &[Given(s.row.is_in(&["pending", "approved"])), May(s.row.is_in(&["pending"]))],
                )
            },
        ),
        on(
            "proformas",
            "POST /api/proformas/approve id={id}&version={row.version}",
            "select decide_proforma('{id}', {row.version}, null)",
            decides,
        ),
        on(
            "proformas",
            "POST /api/proformas/reject id={id}&reason=R",
            "select decide_proforma('{id}', {row.version}, 'R')",
            decides,
        ),
        on(
            "proformas",
            "POST /api/proformas/delete id={id}",
            "delete from proformas where id = '{id}'",
            drafts,
        ),
        on(
            "proformas",
            "",
            "insert into proforma_cost_lines (proforma_id, position, description, quantity, unit_price) values ('{id}', 9, 'L', 1, 1)",
            writes_lines,
        ),
        on(
            "proformas",
            "",
            "insert into proforma_revenue_lines (proforma_id, position, description, quantity, unit_price) values ('{id}', 9, 'L', 1, 1)",
            writes_revenue,
        ),
        on(
            "proforma_cost_lines",
            "",
            "update proforma_cost_lines set unit_price = 2 where proforma_id = '{row.proforma_id}'",
            |s| writes_lines(&s.on_parent("proforma_id", "proformas")),
        ),
        on(
            "proforma_revenue_lines",
            "",
            "update proforma_revenue_lines set unit_price = 2 where proforma_id = '{row.proforma_id}'",
            |s| writes_revenue(&s.on_parent("proforma_id", "proformas")),
        ),
        on(
            "proforma_cost_lines",
            "",
            "delete from proforma_cost_lines where proforma_id = '{row.proforma_id}'",
            |s| writes_lines(&s.on_parent("proforma_id", "proformas")),
        ),
        on(
            "proforma_revenue_lines",
            "",
            "delete from proforma_revenue_lines where proforma_id = '{row.proforma_id}'",
            |s| writes_revenue(&s.on_parent("proforma_id", "proformas")),
        ),
    ]
}

fn writes_lines(s: &Step) -> Vec<Check> {
    [from(s, "proformas.create", &["draft"]), vec![Given(s.me.is_here(s.row) && !s.row.is_in(&["rejected"]))]]
        .concat()
}

fn writes_revenue(s: &Step) -> Vec<Check> {
    [writes_lines(s), holding(s, "revenue.view")].concat()
}
