//! Whatever is done to them, the transferred, billable hours are each in exactly one state.

use proptest::{prelude::*, strategy::ValueTree, test_runner::TestRunner};

use super::{Firm, MARCH};
use crate::support::TestApp;

const TRANSFERRED: &str = "select coalesce(sum(seconds), 0) from entries
                           where date < '2022-01-01' and transfer_id is not null and billable is not false";
/// By the invoices' own lines, so that it does not go through the states.
const ON_INVOICES: &str = "select coalesce(round(sum(quantity) * 3600), 0)
                           from invoices i join invoice_lines l on l.invoice_id = i.id
                           where work_to < '2022-01-01' and status <> 'void' and credited_id is null
                             and is_credited is null";

#[tokio::test]
async fn billed_unbilled_and_set_aside_hours_add_up_to_the_transferred_billable_ones() {
    let app = TestApp::start().await;
    let firm = Firm::of(&app).await;
    firm.rate("amount=100").await;
    let steps = prop::collection::vec((0..14_u8, 1..29_u32), 160);
    let steps = steps.new_tree(&mut TestRunner::default()).unwrap().current();
    // A fixed start, so that every run bills something.
    let start = [(0, 1), (3, 1), (4, 28)];
    for (turn, (step, dice)) in start.into_iter().chain(steps.clone()).enumerate() {
        let any = async |rows: &str| {
            let id =
                app.sql(&format!("select id from {rows} order by md5(id::text || {dice}) limit 1")).await;
            if id.is_empty() { "{nothing}".to_owned() } else { id }
        };
        let entry = any("entries where date < '2022-01-01'").await;
        let invoice = any("invoices where work_to < '2022-01-01' and status <> 'void'").await;
        let project = if dice % 2 == 0 { &firm.bridge } else { &firm.tunnel };
        let work = format!("date=2021-03-{dice:02}&duration={}m&billable={}", dice * 15, dice % 5 != 0);
        let state = ["written_off", "elsewhere", "unbilled"][dice as usize % 3];
        let request = match step {
            0..=2 => format!("entries/create member_id={{mei_line}}&project_id={project}&{work}"),
            3 => {
                let page = firm.owner.get(&format!("/transfer?{MARCH}")).await;
                if page.body.contains("/api/transfers/mark") {
                    firm.transfer().await;
                }
                continue;
            }
            4 | 5 => format!("billing/draft customer_id=all&from=2021-03-01&to=2021-03-{dice:02}"),
            6 => format!("invoices/issue id={invoice}"),
            7 => format!("invoices/delete id={invoice}"),
            8 => format!("invoices/void id={invoice}&reason=R"),
            9 => format!("invoices/credit id={invoice}&reason=R"),
            10 => format!("billing/mark id={entry}&state={state}"),
            11 => format!("entries/update id={entry}&{work}"),
            12 => format!("entries/delete id={entry}"),
            _ => format!("transfers/undo id={}", any("transfers where last_date < '2022-01-01'").await),
        };
        let story = format!("after {request}, at turn {turn} of {steps:?}");
        assert!(firm.owner.send(&format!("POST /api/{request}")).await.status < 500, "{story}");

        let by_state =
            "select (select coalesce(sum(seconds), 0) from billing_hours(state, null, '2021-12-31'))
                        from unnest('{invoiced,unbilled,written_off,elsewhere}'::hour_state[]) state";
        let by_state = app.sql_as("finance", by_state).await.unwrap();
        let seconds: Vec<i64> = by_state.lines().map(|sum| sum.parse().unwrap()).collect();
        assert_eq!(seconds.iter().sum::<i64>().to_string(), app.sql(TRANSFERRED).await, "{story}");
        assert_eq!(seconds[0].to_string(), app.sql(ON_INVOICES).await, "{story}");
        assert!(turn != 2 || seconds[0] == 900, "{story}");
    }
}
