use super::{issued, part};
use crate::support::{Client, TestApp};

async fn pdf_text(client: &Client<'_>, id: &str) -> String {
    let pdf = client.get(&format!("/invoices/{id}/pdf")).await.ok();
    assert_eq!(pdf.header("content-type"), "application/pdf");
    let text = pdf_extract::extract_text_from_mem(&pdf.bytes).unwrap();
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

#[tokio::test]
async fn an_issued_invoice_reads_the_same_after_its_customer_changes() {
    let app = TestApp::start().await;
    let finance = app.sign_in("finance").await;
    let before = pdf_text(&finance, "{marker_invoice}").await;
    for words in ["12 Quay Street", "Lumen Pictures", "800 Vine Street", "95-4410872", "Total EUR 987,654.32"]
    {
        assert!(before.contains(words), "“{words}” is not in: {before}");
    }
    app.sql(
        "update customers set name = 'Renamed', address = 'Moved', tax_number = 'Moved' where id = '{lumen_customer}';
         update organizations set name = 'Merged', currency = 'JPY', invoice_details = 'Moved' where id = '{firm}'",
    )
    .await;
    finance.post("/api/invoices/pay", "id={marker_invoice}&amount=5").await.ok();
    assert_eq!(pdf_text(&finance, "{marker_invoice}").await, before);
    finance.get("/invoices/{marker_invoice}").await.says("800 Vine Street").lacks("Renamed").lacks("Moved");
    assert_eq!(
        app.sql("select count(*) from audit_log where (action, subject) = ('export', 'invoices')").await,
        "2"
    );
}

#[tokio::test]
async fn a_long_invoice_has_every_line_and_a_heading_on_each_page() {
    let app = TestApp::start().await;
    let finance = app.sign_in("finance").await;
    let lines: String =
        (1..=100).map(|n| format!("&line_description_{n}=Visit {n}.&line_price_{n}=1.01")).collect();
    let text = pdf_text(&finance, &issued(&finance, &lines).await).await;
    assert!(
        (1..=100).all(|n| text.contains(&format!("Visit {n}."))) && text.contains("Total EUR 101.00"),
        "{text}"
    );
    assert!(text.contains("Page 3 of") && text.matches("Unit price").count() >= 3, "{text}");
}

#[tokio::test]
async fn text_that_the_font_lacks_gets_a_reason_and_no_pdf() {
    let app = TestApp::start().await;
    let finance = app.sign_in("finance").await;
    let id = issued(&finance, &format!("{}&note=請求書", part(1))).await;
    finance.get(&format!("/invoices/{id}")).await.ok().says("請求書").says("font has no").lacks("/pdf");
    finance.get(&format!("/invoices/{id}/pdf")).await.is(422);
}
