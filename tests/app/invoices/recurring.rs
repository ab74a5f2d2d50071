use futures_util::future::join_all;

use super::{lines, one_off};
use crate::support::TestApp;

const DRAFTS: &str = "select work_from, work_to, total from invoices_here
                      where subject = 'Rent' and status = 'draft' order by work_from";

#[tokio::test]
async fn each_day_of_a_schedule_drafts_once_however_many_servers_ask() {
    let app = TestApp::start().await;
    let finance = app.sign_in("finance").await;
    let fields =
        format!("subject=Rent&work_from=2020-01-01&work_to=2020-01-31&{}", lines(&["Rent//100//VAT"]));
    let id = one_off(&finance, &fields).await;
    finance.post("/api/invoices/repeat", &format!("id={id}&period=month&starts_on=2020-01-31")).await.is(422);
    finance.post("/api/invoices/repeat", &format!("id={id}&period=month&starts_on=2099-01-31")).await.ok();
    finance.post("/api/tax_rates/update", "id={vat_rate}&name=VAT&rate=23").await.ok();
    app.sql(&format!(
        "update recurring_invoices set starts_on = '2020-01-31', next_on = '2020-01-31', ends_on = '2020-03-31'
         where invoice_id = '{id}'"
    ))
    .await;
    for _ in 0..2 {
        join_all((0..4).map(|_| app.db.call("draft_recurring_invoices").run()))
            .await
            .into_iter()
            .for_each(Result::unwrap);
    }
    assert_eq!(
        app.sql_as("finance", DRAFTS).await.unwrap(),
        "2020-02-01|2020-02-29|123.00\n2020-03-01|2020-03-31|123.00\n2020-04-01|2020-04-30|123.00"
    );
    let inbox = finance.get("/inbox").await.text();
    assert_eq!(inbox.matches("drafted a recurring invoice").count(), 3, "{inbox}");
    finance.get(&format!("/invoices/{id}")).await.says("It has ended.");
}

#[tokio::test]
async fn nothing_is_drafted_for_an_archived_customer_or_while_the_area_is_off() {
    let app = TestApp::start().await;
    let count = "select count(*) from invoices";
    let before = app.sql(count).await;
    for obstacle in [
        "update organizations set areas_off = '{jobs}'",
        "update organizations set areas_off = '{}'; update customers set is_archived = true",
    ] {
        app.sql(&format!("{obstacle}; update recurring_invoices set next_on = current_date - 1")).await;
        app.db.call("draft_recurring_invoices").run().await.unwrap();
        assert_eq!(app.sql(count).await, before);
    }
    assert_eq!(app.sql("select turns from recurring_invoices").await, "2");
}
