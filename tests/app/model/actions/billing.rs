use super::{Action, Check::*, guarded, holding, on};

pub fn actions() -> Vec<Action> {
    vec![
        on(
            "",
            "GET /billing/hours/export",
            "select count(*) from billing_hours('unbilled', null, null)",
            |s| holding(s, "invoices.view"),
        ),
        on(
            "",
            "GET /reports/pnl/labour",
            "select count(*) from labour_costs('{day}', '{day}', null, null)",
            |s| holding(s, "labour.manage"),
        ),
        on(
            "customers",
            "POST /api/rates/set amount=5&from={day}&customer_id={id}",
            "select set_billing_rate('{id}', null, null, '{day}', 5, 'USD', 2::smallint)",
            |s| vec![May(s.me.holds("rates.manage")), Finds(s.me.is_here(s.row))],
        ),
        on("billing_rates", "POST /api/rates/delete id={id}", "select delete_billing_rate('{id}')", |s| {
            guarded(s, "rates.manage")
        }),
        on("cost_rates", "POST /api/cost_rates/delete id={id}", "select delete_cost_rate('{id}')", |s| {
            guarded(s, "labour.manage")
        }),
    ]
}
