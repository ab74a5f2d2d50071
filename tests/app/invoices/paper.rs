use super::{issued, lines, one_off, part};
use crate::support::{Client, TestApp};

async fn pdf_text(client: &Client<'_>, id: &str) -> String {
    super::pdf_text(client, &format!("/invoices/{id}")).await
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
         update organizations set name = 'Merged', currency = 'JPY', invoice_details = 'Moved' where id = '{firm}';
         update invoice_settings set address = 'Moved', bank_account = 'Moved'",
    )
    .await;
    assert_eq!(pdf_text(&finance, "{marker_invoice}").await, before);
    finance.get("/invoices/{marker_invoice}").await.says("800 Vine Street").lacks("Renamed").lacks("Moved");
    assert_eq!(
        app.sql("select count(*) from audit_log where (action, subject) = ('export', 'invoices')").await,
        "2"
    );
    finance.get("/invoices?q=renamed").await.says("987,654.32");
    finance.get("/invoices?q=lumen").await.says("987,654.32");

    finance.post("/api/invoices/pay", "id={marker_invoice}&amount=5").await.ok();
    let text = pdf_text(&finance, "{marker_invoice}").await;
    assert!(text.contains("Total EUR 987,654.32 Paid EUR -5.00 Balance due EUR 987,649.32"), "{text}");
    let export = finance.get("/invoices/export?q=renamed").await.body;
    assert!(export.contains(",Sent,") && export.contains(",987649.32,0.00,0.00,Partly paid,"), "{export}");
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
async fn chinese_takes_an_installed_font_and_what_no_font_has_gets_a_reason() {
    let app = TestApp::start().await;
    let finance = app.sign_in("finance").await;
    let id = issued(&finance, &format!("{}&note=請求書", part(1))).await;
    assert!(pdf_text(&finance, &id).await.contains("請求書"));
    // Unicode has no character here.
    let id = issued(&finance, &format!("{}&note=\u{40000}", part(1))).await;
    finance.get(&format!("/invoices/{id}")).await.ok().says("No font on this server").lacks("/pdf");
    finance.get(&format!("/invoices/{id}/pdf")).await.is(422);
}

#[tokio::test]
async fn tax_goes_by_line_with_discounts_fine_prices_and_each_exemptions_wording() {
    let app = TestApp::start().await;
    let finance = app.sign_in("finance").await;
    let rows = [
        "Design/10/100/10%/VAT",
        "Screws/1000/0.0125//9",
        "Course//200/50/exempt",
        "Abroad//70//Reverse charge",
    ];
    let fields = format!(
        "{}&subject=Shop fit-out&order_number=PO-7&work_from=2026-03-02&work_to=2026-03-06",
        lines(&rows)
    );
    let totals = finance.post("/api/invoices/totals", &fields).await.ok().json();
    assert_eq!([&totals["line_price_1"], &totals["total"]], ["900.00", "EUR\u{a0}1,313.63"]);
    let text = pdf_text(&finance, &one_off(&finance, &fields).await).await;
    for words in [
        "Your order PO-7",
        "Work Shop fit-out",
        "Dates of work",
        "Less a discount of 100.00 (10%) · VAT at 20%",
        "1,000 0.0125 12.50",
        "VAT at 20% on 900.00 EUR 180.00",
        "Tax at 9% on 12.50 EUR 1.13",
        "Exempt on 150.00 EUR 0.00",
        "Total EUR 1,313.63",
        "This service is exempt from VAT. VAT is due from the customer, by reverse charge.",
        "Bank account: IE29",
    ] {
        assert!(text.contains(words), "“{words}” is not in: {text}");
    }
    for (row, message) in
        [("A//5/6", "more than its line"), ("A//5//GST", "neither one of"), ("A//0.00001", "4 decimal")]
    {
        let fields = format!("customer_id={{harbor_customer}}&{}", lines(&[row]));
        finance.post("/api/invoices/create", &fields).await.is(422).says(message);
    }
}

#[tokio::test]
async fn a_proformas_pdf_has_no_costs_and_no_margin() {
    let app = TestApp::start().await;
    let text = super::pdf_text(&app.sign_in("manager").await, "/proforma-jo/{marker_proforma}").await;
    assert!(text.contains("Total before tax EUR 987,654.32") && text.contains("12 Quay Street"), "{text}");
    assert!(["Panels", "520,000", "Margin", "Profit"].iter().all(|word| !text.contains(word)), "{text}");
}
