use futures_util::future::join_all;

use crate::support::{Smtp, TestApp};

#[tokio::test]
async fn an_invoice_reads_issued_until_its_mail_has_gone_and_says_why_one_failed() {
    let (smtp, app) = Smtp::with_app().await;
    let finance = app.sign_in("finance").await;
    let state = async || finance.get("/invoices/{marker_invoice}").await;
    finance.post("/api/invoices/send", "id={marker_invoice}&to=nonsense").await.is(422);
    finance.post("/api/invoices/send", "id={marker_invoice}&to=gone@example.com").await.ok();
    finance.post("/api/invoices/send", "id={marker_invoice}&to=gone@example.com").await.is(409);
    state().await.says("Status Issued").says("waiting to go to gone@example.com");
    smtp.refuse(Some("550 5.1.1 No such user"));
    smtp.deliver(&app).await;
    state().await.says("Status Issued").says("not sent to gone@example.com").says("No such user");
    finance.get("/inbox").await.says("could not mail an invoice");

    smtp.refuse(None);
    finance.post("/api/invoices/send", "id={marker_invoice}&message=Dear Ben").await.ok();
    let mails = smtp.deliver(&app).await;
    assert_eq!(mails.len(), 1);
    for words in [
        "To: payables@lumen.example",
        "Reply-To: accounts@example.com",
        "Dear Ben",
        "EUR 987,654.32",
        ".pdf",
        "JVBERi",
    ] {
        assert!(mails[0].contains(words), "“{words}” is not in: {:.2000}", mails[0]);
    }
    state().await.says("Status Sent").says("Mail sent to payables@lumen.example");
}

#[tokio::test]
async fn with_no_mail_server_nothing_is_offered_or_queued() {
    let app = TestApp::start().await;
    let finance = app.sign_in("finance").await;
    finance.get("/invoices/{marker_invoice}").await.says("No mail server is set").lacks("/api/invoices/send");
    finance.post("/api/invoices/send", "id={marker_invoice}").await.is(422).says("No mail server");
    finance.post("/api/invoices/note", "id={marker_invoice}&message=Promised for Friday").await.ok();
    finance.get("/invoices/{marker_invoice}").await.says("Promised for Friday");
}

#[tokio::test]
async fn scheduled_reminders_are_off_at_first_and_then_go_once_to_those_who_still_owe() {
    let (smtp, app) = Smtp::with_app().await;
    let finance = app.sign_in("finance").await;
    let sweep = async || {
        join_all((0..3).map(|_| app.db.call("send_invoice_reminders").run()))
            .await
            .into_iter()
            .for_each(Result::unwrap);
    };
    sweep().await;
    assert_eq!(smtp.deliver(&app).await.len(), 0);

    let late: usize = app
        .sql_as("finance", "select count(*) from invoices_here where days_overdue >= 7")
        .await
        .unwrap()
        .parse()
        .unwrap();
    let page = finance.get("/invoices/settings").await;
    let days = "reminder_days=21, 7";
    finance
        .submit(&page, "/api/invoice_settings/reminders", days)
        .await
        .is(202)
        .says(&format!("{late} invoices are already"));
    finance.post("/api/invoice_settings/reminders", days).await.ok();
    sweep().await;
    finance.post("/api/invoices/write_off", "id={overdue_invoice}&reason=R").await.ok();
    let mails = smtp.deliver(&app).await;
    assert_eq!(mails.len(), late - 1);
    assert!(
        mails.iter().all(|mail| mail.contains("Subject: Reminder: Invoice") && mail.contains("was due on"))
    );
    finance.get("/invoices/{overdue_invoice}").await.says("settled before this could go");

    app.sql("update invoice_follow_ups set created_at = created_at - interval '2 days'").await;
    sweep().await;
    assert_eq!(smtp.deliver(&app).await.len(), 0);
    finance.post("/api/invoices/remind", "id={bounced_invoice}&to=a@example.com, b@example.com").await.ok();
    assert_eq!(smtp.deliver(&app).await.len(), 2);
}
