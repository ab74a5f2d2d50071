use super::{Firm, MARCH, id_of};
use crate::support::TestApp;

#[tokio::test]
async fn a_logged_hour_becomes_a_paid_invoice_with_no_number_retyped() {
    let app = TestApp::start().await;
    let firm = Firm::of(&app).await;
    firm.rate("amount=100").await;
    app.sql(&format!("update projects set is_open_to_all = true where id = '{}'", firm.bridge)).await;
    let member = app.sign_in("member").await;
    let log =
        format!("date=2021-03-01&duration=1:30&project_id={}&description=Piers 🜁\u{10FFFD}", firm.bridge);
    member.post("/api/time/log", &log).await.ok();
    member.post("/api/timesheets/submit", "week=2021-03-01").await.ok();
    app.sign_in("adi").await.post("/api/timesheets/approve", "week=2021-03-01&user_id={member}").await.ok();
    firm.try_draft("").await.is(422).says("nothing to bill");
    firm.transfer().await;
    firm.finance.get("/inbox").await.says("transferred hours to billing");
    firm.finance.get("/").await.says("Hours to bill").says("Acme");
    firm.finance.get(&format!("/billing?{MARCH}")).await.says("Acme").says("150.00");

    let id = firm.draft("timesheet=true").await;
    firm.on_invoice("issue", &id).await.ok();
    firm.rate("amount=999").await;
    firm.finance.post("/api/payments/create", &format!("invoice_id={id}&amount=150")).await.ok();
    let invoice = firm.invoice(&id).await;
    let figures = ["status", "subtotal", "total", "balance"].map(|key| invoice[key].as_str().unwrap());
    assert_eq!(figures, ["paid", "150.00", "150.00", "0.00"]);
    let pdf = firm.finance.get(&format!("/invoices/{id}/pdf")).await.ok();
    let text = pdf_extract::extract_text_from_mem(&pdf.bytes).unwrap();
    assert!(["Timesheet", "Mei Tanaka", "Piers"].iter().all(|word| text.contains(word)), "{text}");
    firm.finance
        .get(&format!("/billing/hours?view=billed&invoice_id={id}"))
        .await
        .says("100.00")
        .says("Standard rate");
}

#[tokio::test]
async fn the_most_specific_rate_that_had_begun_wins() {
    let app = TestApp::start().await;
    let firm = Firm::of(&app).await;
    firm.entry(10, "1", &firm.bridge, "").await;
    firm.transfer().await;
    let (customer, bridge, tunnel) = (&firm.customer, &firm.bridge, &firm.tunnel);
    for (rate, price, source) in [
        ("amount=10".to_owned(), "10.00", "Standard rate"),
        ("amount=11&from=2021-03-10".to_owned(), "11.00", "Standard rate"),
        ("amount=12&from=2021-03-11".to_owned(), "11.00", "Standard rate"),
        ("amount=13&user_id={member}&currency=JPY".to_owned(), "11.00", "Standard rate"),
        ("amount=14&user_id={adi}".to_owned(), "11.00", "Standard rate"),
        ("amount=20&user_id={member}".to_owned(), "20.00", "Person's rate"),
        (format!("amount=30&customer_id={customer}"), "30.00", "Customer's rate"),
        (format!("amount=31&project_id={tunnel}"), "30.00", "Customer's rate"),
        (format!("amount=40&project_id={bridge}"), "40.00", "Project's rate"),
        (format!("amount=41&project_id={bridge}"), "41.00", "Project's rate"),
        (
            format!("amount=50&project_id={bridge}&user_id={{member}}&currency=JPY"),
            "50",
            "Person's rate on the project",
        ),
    ] {
        firm.rate(&rate).await;
        firm.finance.get(&format!("/billing/hours?{MARCH}")).await.says(source);
        let id = firm.draft("").await;
        assert_eq!(firm.lines(&id).await, [format!("Bridge 1 × {price}")], "after {rate}");
        firm.on_invoice("delete", &id).await.ok();
    }
    firm.finance.post("/api/rates/set", "amount=0").await.is(422).says("above 0");
    firm.finance
        .post("/api/rates/set", &format!("amount=1&customer_id={customer}&user_id={{adi}}"))
        .await
        .is(422);
}

#[tokio::test]
async fn what_has_no_rate_or_is_not_hourly_stays_off_the_invoice() {
    let app = TestApp::start().await;
    let firm = Firm::of(&app).await;
    firm.entry(1, "1", &firm.bridge, "").await;
    firm.entry(2, "8", &firm.bridge, "billable=false").await;
    firm.entry(2, "2", &firm.tunnel, "").await;
    firm.transfer().await;
    firm.try_draft("").await.is(422).says("3.00 hours in these dates have no rate");
    firm.rate(&format!("amount=100&project_id={}", firm.bridge)).await;
    let answer = firm.try_draft("").await.says("2.00 hours in these dates have no rate");
    assert_eq!(firm.lines(&id_of(answer)).await, ["Bridge 1 × 100.00"]);
    firm.finance.get(&format!("/billing/hours?view=blocked&{MARCH}")).await.says("Tunnel").says("No rate");

    firm.rate("amount=50").await;
    let terms = format!("project_id={}&method=", firm.tunnel);
    firm.finance.post("/api/project_terms/set", &format!("{terms}fixed")).await.ok();
    firm.try_draft("").await.is(422).lacks("no rate");
    firm.finance.post("/api/project_terms/set", &format!("{terms}hourly&version=0")).await.is(409);
    firm.finance.post("/api/project_terms/set", &format!("{terms}hourly&budget=400")).await.ok();
    firm.finance.get(&format!("/projects/{}", firm.tunnel)).await.says("100.00 (25.0%)");
    assert_eq!(firm.lines(&firm.draft("").await).await, ["Tunnel 2 × 50.00"]);
}

#[tokio::test]
async fn lines_are_grouped_and_each_entry_is_rounded_as_asked() {
    let app = TestApp::start().await;
    let firm = Firm::of(&app).await;
    firm.rate("amount=90").await;
    firm.entry(1, "0:20", &firm.bridge, "task=Piers").await;
    firm.entry(2, "0:20", &firm.bridge, "task=Deck").await;
    let adi = app.sql("select id from team_members where user_id = '{adi}'").await;
    firm.entry(2, "1", &firm.tunnel, &format!("member_id={adi}")).await;
    firm.transfer().await;
    for (options, lines, subtotal) in [
        ("", "Bridge 0.6667 × 90.00, Tunnel 1 × 90.00", "150.00"),
        ("rounding=15", "Bridge 1 × 90.00, Tunnel 1 × 90.00", "180.00"),
        ("lines=person&rounding=6", "Adi Santoso 1 × 90.00, Mei Tanaka 0.8 × 90.00", "162.00"),
        (
            "lines=task&rounding=30",
            "Bridge: Deck 0.5 × 90.00, Bridge: Piers 0.5 × 90.00, Tunnel 1 × 90.00",
            "180.00",
        ),
        ("lines=day&rounding=60", "1 Mar 2021 1 × 90.00, 2 Mar 2021 2 × 90.00", "270.00"),
    ] {
        let id = firm.draft(options).await;
        assert_eq!(
            (&*firm.lines(&id).await.join(", "), &firm.invoice(&id).await["subtotal"]),
            (lines, &subtotal.into())
        );
        firm.on_invoice("delete", &id).await.ok();
    }
}

#[tokio::test]
async fn billed_hours_are_frozen_until_their_invoice_falls() {
    let app = TestApp::start().await;
    let firm = Firm::of(&app).await;
    firm.rate("amount=100").await;
    let entry = firm.entry(1, "2", &firm.bridge, "").await;
    firm.transfer().await;
    let batch = app.sql(&format!("select transfer_id from entries where id = '{entry}'")).await;
    let id = firm.draft("").await;
    for request in [
        format!("POST /api/entries/update id={entry}&date=2021-03-01&duration=3"),
        format!("POST /api/entries/bulk_update id={entry}&task=T"),
        format!("POST /api/entries/delete id={entry}"),
        format!("POST /api/transfers/undo id={batch}"),
    ] {
        firm.owner.send(&request).await.is(403).says("billed");
    }
    for statement in [
        format!("update entries set seconds = 1 where id = '{entry}'"),
        format!("delete from entries where id = '{entry}'"),
        format!("select undo_transfer('{batch}')"),
        format!("select set_hours_aside('{{{entry}}}', 'written_off', null)"),
    ] {
        let error = app.sql_as("owner", &statement).await.unwrap_err().to_string();
        assert!(error.contains("billed"), "{statement}: {error}");
    }

    firm.on_invoice("issue", &id).await.ok();
    firm.on_invoice("void", &id).await.ok();
    let id = firm.draft("").await;
    firm.on_invoice("issue", &id).await.ok();
    let part = format!("id={id}&reason=R&line_description_1=Part&line_quantity_1=1&line_price_1=100");
    firm.finance.post("/api/invoices/credit", &part).await.ok();
    firm.try_draft("").await.is(422);
    let credit = id_of(firm.on_invoice("credit", &id).await);
    let again = firm.draft("").await;
    firm.on_invoice("void", &credit).await.is(409).says("billed again");
    firm.on_invoice("delete", &again).await.ok();
    firm.on_invoice("void", &credit).await.ok();
    firm.try_draft("").await.is(422);
}

#[tokio::test]
async fn a_second_draft_and_an_edit_wait_for_the_first_and_find_the_hours_billed() {
    let app = TestApp::start().await;
    let firm = Firm::of(&app).await;
    firm.rate("amount=100").await;
    let entry = firm.entry(1, "2", &firm.bridge, "").await;
    firm.transfer().await;
    let edit = format!("POST /api/entries/update id={entry}&date=2021-03-01&duration=3");
    let draft = format!("POST /api/billing/draft customer_id=all&{MARCH}");
    for (request, status) in [(edit, 403), (draft, 422)] {
        let mut first = app.begin_as("finance").await;
        let drafting =
            "select (draft_from_hours(null, '2021-03-01', '2021-03-31', 'project', 1, false))[1]::text";
        let id: String = sqlx::query_scalar(drafting).fetch_one(&mut *first).await.unwrap();
        let commit = async {
            app.until_blocked().await;
            first.commit().await.unwrap();
        };
        tokio::join!(firm.owner.send(&request), commit).0.is(status);
        assert_eq!(firm.lines(&id).await, ["Bridge 2 × 100.00"]);
        firm.on_invoice("delete", &id).await.ok();
    }
}

#[tokio::test]
async fn hours_set_aside_stay_so_through_a_correction_and_can_be_taken_back() {
    let app = TestApp::start().await;
    let firm = Firm::of(&app).await;
    firm.rate("amount=100").await;
    let entry = firm.entry(1, "2", &firm.bridge, "").await;
    firm.entry(2, "1", &firm.tunnel, "").await;
    firm.transfer().await;
    firm.finance.post("/api/billing/mark", &format!("{MARCH}&_shown=1&state=elsewhere")).await.is(409);
    let page = firm
        .finance
        .get(&format!("/billing/hours/change?do=all&{MARCH}"))
        .await
        .says("3.00 hours in 2 entries");
    firm.finance.submit(&page, "/api/billing/mark", "state=elsewhere&note=Invoice 17").await.is(303);
    let batch = app.sql(&format!("select transfer_id from entries where id = '{entry}'")).await;
    firm.owner.post("/api/transfers/undo", &format!("id={batch}")).await.ok();
    firm.transfer().await;
    firm.try_draft("").await.is(422);
    firm.finance.get(&format!("/billing/hours/export?view=elsewhere&{MARCH}")).await.says("Invoice 17");
    firm.finance.post("/api/billing/mark", &format!("id={entry}&state=unbilled")).await.ok();
    assert_eq!(firm.lines(&firm.draft("").await).await, ["Bridge 2 × 100.00"]);
}
