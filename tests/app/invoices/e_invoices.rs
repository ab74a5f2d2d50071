//! With `E_INVOICES` set to a folder, this leaves its PDFs there for `scripts/check-e-invoices`.

use super::{id_in, lines, one_off, part};
use crate::support::{Client, TestApp};

async fn embedded_xml(finance: &Client<'_>, id: &str, name: &str) -> Option<String> {
    let bytes = finance.get(&format!("/invoices/{id}/pdf")).await.ok().bytes;
    let pdf = pdf_extract::Document::load_mem(&bytes).unwrap();
    let streams = pdf.objects.values().filter_map(|object| object.as_stream().ok());
    let texts: Vec<String> =
        streams.filter_map(|stream| String::from_utf8(stream.get_plain_content().ok()?).ok()).collect();
    let xml = texts.iter().find(|text| text.contains("<rsm:CrossIndustryInvoice")).cloned();
    assert!(
        texts
            .iter()
            .any(|text| text.contains("<pdfaid:part>3<") && text.contains("fx:Version") == xml.is_some())
    );
    if let Ok(folder) = std::env::var("E_INVOICES") {
        std::fs::write(format!("{folder}/{}{name}.pdf", if xml.is_some() { "" } else { "plain-" }), bytes)
            .unwrap();
    }
    xml.map(|xml| xml.replace(['\n'], "").replace("ram:", ""))
}

#[tokio::test]
async fn every_kind_of_invoice_holds_its_own_figures_as_xml() {
    let app = TestApp::start().await;
    let finance = app.sign_in("finance").await;
    for id in app
        .sql("select id from invoices where org_id = '{firm}' and status in ('sent', 'paid')")
        .await
        .lines()
    {
        assert!(embedded_xml(&finance, id, &format!("demo-{id}")).await.is_some());
    }
    let mut png = std::io::Cursor::new(Vec::new());
    image::RgbImage::new(40, 10).write_to(&mut png, image::ImageFormat::Png).unwrap();
    finance.upload("/api/invoice_settings/logo", "", "logo.png", png.into_inner()).await.ok();
    let rows = [
        "A <b> 请求书/10/100/10%/VAT",
        "B/1000/0.0125//9",
        "C//200/50/Exempt",
        "D//70//Reverse charge",
        "E//-30//VAT",
        "F//5//0",
    ];
    let mixed = one_off(&finance, &format!("{}&order_number=PO-7&work_from=2026-03-02", lines(&rows))).await;
    finance.post("/api/invoices/pay", &format!("id={mixed}&amount=100")).await.ok();
    let xml = embedded_xml(&finance, &mixed, "mixed").await.unwrap();
    for part in [
        "<TypeCode>380<",
        "A &lt;b&gt; 请求书",
        "<IBANID>IE29AIBK93115212345678<",
        "<ID schemeID=\"VA\">GB204118753<",
        "<CalculatedAmount>174.00</CalculatedAmount><TypeCode>VAT</TypeCode><BasisAmount>870.00<",
        "<CategoryCode>AE<",
        "\"C62\">-1<",
        "<GrandTotalAmount>1282.63</GrandTotalAmount><TotalPrepaidAmount>100.00</TotalPrepaidAmount><DuePayableAmount>1182.63<",
    ] {
        assert!(xml.contains(part), "{part} is not in {xml}");
    }
    let credit = id_in(finance.post("/api/invoices/credit", &format!("id={mixed}&reason=R")).await);
    let xml = embedded_xml(&finance, &credit, "credit-note").await.unwrap();
    assert!(xml.contains("<TypeCode>381<") && xml.contains("<InvoiceReferencedDocument>"));
    let deposit = id_in(
        finance.post("/api/invoices/create", "job_id={active_job}&deposit_percent=30&tax_rate=20").await,
    );
    assert!(embedded_xml(&finance, &deposit, "draft").await.is_none());
    finance.post("/api/invoices/issue", &format!("id={deposit}")).await.ok();
    assert!(embedded_xml(&finance, &deposit, "deposit").await.unwrap().contains("<TypeCode>386<"));

    finance
        .post("/api/invoice_settings/seller", "tax_number=12-345&bank_account=Sort 12 34&country=JP")
        .await
        .ok();
    let yen = one_off(&finance, &format!("{}&currency=JPY&tax_rate=10", part(1005))).await;
    assert!(embedded_xml(&finance, &yen, "yen").await.unwrap().contains("schemeID=\"FC\">12-345<"));
}

#[tokio::test]
async fn an_invoice_that_lacks_a_field_names_it_and_holds_no_xml() {
    let app = TestApp::start().await;
    let finance = app.sign_in("finance").await;
    finance.post("/api/customers/update", "id={harbor_customer}&country=&tax_number=").await.ok();
    let id = one_off(&finance, &lines(&["A//1//Reverse charge"])).await;
    finance
        .get(&format!("/invoices/{id}"))
        .await
        .says("issued without the customer's country and the customer's tax number");
    assert!(embedded_xml(&finance, &id, "no-country").await.is_none());
}
