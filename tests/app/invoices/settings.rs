use super::{draft, id_in, one_off, part, read};
use crate::support::TestApp;

#[tokio::test]
async fn issuing_says_what_is_missing_and_the_owners_hear_when_finance_fills_it_in() {
    let app = TestApp::start().await;
    app.sql(
        "delete from notices; delete from invoice_settings; update organizations set invoice_details = null",
    )
    .await;
    let finance = app.sign_in("finance").await;
    let id = draft(&finance, &part(100)).await;
    let page = finance.get(&format!("/invoices/{id}")).await;
    page.says("Missing: your address, your tax number and your bank account.").says("It needs your country");
    let issued = finance.post("/api/invoices/issue", "id={draft_invoice}").await.ok().json();
    assert!(issued["warnings"][0].as_str().unwrap().contains("without your address"));

    let form = finance.get(&format!("/invoices/settings?invoice={id}")).await;
    let details = "address=1 Quay&country=FR&tax_number=FR11123456782&bank_account=123";
    finance
        .proceed(&form, "/api/invoice_settings/seller", details)
        .await
        .says("1 Quay France")
        .lacks("Missing");
    finance.submit(&form, "/api/invoice_settings/seller", "bank_account=9").await.is(409);
    app.sign_in("owner").await.get("/inbox").await.says("changed your firm's details");
    app.sign_in("admin").await.get("/inbox").await.lacks("firm&#x27;s details");
    let steps = [
        "save_seller_details(null, '{}')",
        "set_invoice_logo(null)",
        "save_reminder_days(null, '{1}')",
        "save_numbering(null, 'invoice', 'A{N}', 1)",
        "numbering('invoice')",
    ];
    for step in steps {
        app.refuses_sql(&[("manager", &format!("select {step}"))]).await;
    }
    app.refuses_sql(&[("ops", "select 1 from letterhead()")]).await;
}

#[tokio::test]
async fn a_pattern_starts_at_its_number_and_then_has_no_gap() {
    let app = TestApp::start().await;
    let finance = app.sign_in("finance").await;
    let set = async |fields: &str| finance.post("/api/invoice_settings/numbering", fields).await;
    // In the first days of a year, the demo has issued none in it.
    finance.post("/api/invoices/issue", "id={draft_invoice}").await.ok();
    set("pattern={YYYY}-{NNNN}&first_number=500").await.is(422).says("no gap");
    set("pattern=No number").await.is(422).says("once");
    set("pattern=CN-{YYYY}-{NN}").await.is(422).says("differ");
    set("pattern=A/{NNN}&first_number=7").await.ok().says("A/007");
    set("pattern=A/{NNN}&first_number=999").await.ok();
    let first = one_off(&finance, &part(1)).await;
    set("pattern=A/{NNNNN}").await.ok();
    let second = one_off(&finance, &part(1)).await;
    assert_eq!(
        [read(&app, &first, "number").await, read(&app, &second, "number").await],
        ["A/999", "A/01000"]
    );
    let pdf = finance.get(&format!("/invoices/{first}/pdf")).await;
    assert!(pdf.header("content-disposition").ends_with("invoice-A-999.pdf\""));
}

#[tokio::test]
async fn an_issued_invoice_keeps_its_logo_and_its_tax_rate() {
    let app = TestApp::start().await;
    let finance = app.sign_in("finance").await;
    let mut png = std::io::Cursor::new(Vec::new());
    image::RgbImage::new(40, 10).write_to(&mut png, image::ImageFormat::Png).unwrap();
    finance.upload("/api/invoice_settings/logo", "", "logo.png", b"text".into()).await.is(422);
    finance.upload("/api/invoice_settings/logo", "", "logo.png", png.into_inner()).await.ok();
    let form = finance.post("/api/invoices/create", "job_id={completed_job}&_edit=1").await.ok().location();
    let id = form.split('/').nth(2).unwrap();
    id_in(finance.post("/api/invoices/issue", &format!("id={id}")).await);

    finance.post("/api/invoice_settings/remove_logo", "").await.ok();
    finance.post("/api/tax_rates/update", "id={vat_rate}&name=VAT&rate=23").await.ok();
    finance.post("/api/tax_rates/create", "name=vat&rate=1").await.is(422).says("has this name");
    let page = finance.get(&format!("/invoices/{id}")).await.says("VAT at 20% EUR 3,840.00");
    let logo = page.attributes("src").pop().unwrap();
    assert_eq!(finance.get(&logo).await.ok().header("content-type"), "image/jpeg");
    app.sign_in("outsider").await.get(&logo).await.is(404);
    assert!(finance.get(&format!("/invoices/{id}/pdf")).await.ok().body.contains("DCTDecode"));
}
