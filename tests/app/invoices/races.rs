use futures_util::future::join_all;

use super::{draft, issued, job_status, part, read};
use crate::support::{Answer, TestApp};

/// The answer to `request`, which arrives while finance's `statement` is still to be committed.
async fn overtaken(app: &TestApp, statement: &str, request: impl Future<Output = Answer>) -> Answer {
    let mut first = app.begin_as("finance").await;
    sqlx::raw_sql(sqlx::AssertSqlSafe(app.fill(statement))).execute(&mut *first).await.unwrap();
    let commit = async {
        app.until_blocked().await;
        first.commit().await.unwrap();
    };
    tokio::join!(request, commit).0
}

#[tokio::test]
async fn numbers_have_no_gap_and_no_repeat() {
    let app = TestApp::start().await;
    let finance = app.sign_in("finance").await;
    // Drafts of two jobs, so that the job's lock alone does not put them in order.
    let mut ids = vec![app.fill("{draft_invoice}")];
    for _ in 0..6 {
        ids.push(draft(&finance, &part(3200)).await);
    }
    app.sql_as("finance", "select issue_invoice('{draft_invoice}', null)").await.unwrap(); // Rolled back.
    let issue = async |id: &String| finance.post("/api/invoices/issue", &format!("id={id}")).await.status;
    let statuses = join_all(ids.iter().flat_map(|id| [issue(id), issue(id)])).await;
    assert_eq!(statuses.iter().filter(|status| **status == 200).count(), 7, "{statuses:?}");
    assert!(statuses.iter().all(|status| [200, 403, 409].contains(status)), "{statuses:?}");
    let out_of_line = "select count(*) from (select number, row_number() over (partition by org_id, left(number, -4) order by number) as n
                       from invoices where hour_values is null) numbered where right(number, 4)::integer is distinct from n";
    assert_eq!(app.sql(out_of_line).await, "0");
    assert_eq!(job_status(&app).await, "invoiced");
}

#[tokio::test]
async fn payments_at_once_never_exceed_the_total() {
    let app = TestApp::start().await;
    let finance = app.sign_in("finance").await;
    let id = issued(&finance, &part(100)).await;
    let (pay, fields) =
        (format!("select record_payment('{id}', null, 60, today_here(), null)"), format!("id={id}&reason=R"));
    overtaken(&app, &pay, finance.post("/api/invoices/void", &fields)).await.is(409);
    let fields = format!("id={id}&amount=15");
    let answers = join_all((0..6).map(|_| finance.post("/api/invoices/pay", &fields))).await;
    assert_eq!(answers.iter().filter(|answer| answer.status == 200).count(), 2);
    let (pay, fields) = (pay.replace(", 60,", ", 6,"), format!("id={id}&amount=6"));
    overtaken(&app, &pay, finance.post("/api/invoices/pay", &fields)).await.is(422).says("more than is owed");
    assert_eq!(read(&app, &id, "status, balance").await, "sent|4.00");
}

#[tokio::test]
async fn drafts_at_once_never_exceed_the_revenue() {
    let app = TestApp::start().await;
    let finance = app.sign_in("finance").await;
    let (one, other) = (draft(&finance, &part(1)).await, draft(&finance, &part(1)).await);
    let raise =
        format!("select save_invoice('{one}', null, 0, null, null, '{{Part}}', '{{1}}', '{{10000}}')");
    let fields = format!("id={other}&{}", part(10000));
    overtaken(&app, &raise, finance.post("/api/invoices/update", &fields))
        .await
        .is(422)
        .says("more than is left");
    let create = finance.post("/api/invoices/create", "job_id={completed_job}");
    overtaken(&app, "select draft_invoice('{completed_job}')", create).await.is(403);
    let drafted = "select sum(subtotal) from invoices_here where job_id = '{completed_job}'";
    assert_eq!(app.sql_as("finance", drafted).await.unwrap(), "19200.00");
}

#[tokio::test]
async fn a_job_is_not_reopened_under_a_new_draft() {
    let app = TestApp::start().await;
    let ops = app.sign_in("ops").await;
    let reopen = ops.post("/api/jobs/reopen", "id={completed_job}");
    overtaken(&app, "select draft_invoice('{completed_job}')", reopen).await.is(403).lacks("19");
}
