use crate::support::TestApp;

const HARBOR: &str = "/customers/{harbor_customer}";
const ADD_CONTACT: &str = "/api/customer_contacts/create";

#[tokio::test]
async fn a_customer_is_created_edited_archived_and_restored() {
    let app = TestApp::start().await;
    let finance = app.sign_in("finance").await;
    let form = finance.get("/customers/new").await.ok();
    let refused = finance.submit(&form, "/api/customers/create", "name=Kept&payment_terms_days=366").await;
    assert!(refused.is(422).says("from 0 to 365").attributes("value").contains(&"Kept".into()));
    finance.post("/api/customers/create", "name=old mill BAKERY").await.is(422).says("may be archived");
    finance.post("/api/customers/create", "address=Nowhere").await.is(422).says("Name is required");

    let created = finance.post("/api/customers/create", "name=<b>Zinc</b>&tax_number=007").await;
    let url = created.ok().location();
    let id = url.rsplit('/').next().unwrap();
    finance.get(&url).await.says("<b>Zinc</b>").lacks("<b>Zinc").says("30 days").says("by Fatima Noor");
    let form = finance.get(&format!("{url}/edit")).await.ok();
    finance
        .proceed(&form, "/api/customers/update", "payment_terms_days=0")
        .await
        .says("On receipt")
        .says("007");
    finance.submit(&form, "/api/customers/update", "name=Late").await.is(409);
    finance.post("/api/customers/update", &format!("id={id}&name=Lumen Pictures")).await.is(422);
    finance.post("/api/customers/update", &format!("id={id}&payment_terms_days=")).await.is(422);

    finance.post("/api/customers/archive", &format!("id={id}")).await.ok();
    finance.get("/customers").await.lacks("Zinc");
    finance.get("/customers?view=archived").await.says("Zinc");
    finance.get(&url).await.says("is archived").lacks("/proforma-jo/new");
    finance.post("/api/customers/restore", &format!("id={id}")).await.ok();
    finance.get(&url).await.says("New proforma");
}

#[tokio::test]
async fn contacts_are_checked_changed_removed_and_audited() {
    let app = TestApp::start().await;
    let finance = app.sign_in("finance").await;
    let page = finance.get(HARBOR).await.ok();
    let refused = finance.submit(&page, ADD_CONTACT, "name=Kept&email=nobody&phone=soon").await.is(422);
    assert!(
        refused.says("not an e-mail").says("3 to 20 digits").attributes("value").contains(&"Kept".into())
    );
    let fields = "name=Ann&email=a?cc=b@example.com&phone=+49 (0)30 123-456";
    let links = finance.proceed(&page, ADD_CONTACT, fields).await.attributes("href");
    assert!(
        links.contains(&"tel:+4930123456".into()) && links.contains(&"mailto:a%3Fcc%3Db@example.com".into())
    );

    finance.post("/api/customer_contacts/update", "id={gwen_contact}&role=Chair&phone=").await.ok();
    finance.post("/api/customer_contacts/delete", "id={tom_contact}").await.ok();
    finance
        .get(HARBOR)
        .await
        .says("Gwen Harbor Chair gwen@harbor.example")
        .lacks("496 0312")
        .lacks("Tom Ashby");
    app.sign_in("owner").await.get("/audit").await.says("Deleted customer's contact Tom Ashby");
}

#[tokio::test]
async fn the_limit_of_contacts_holds_under_concurrency() {
    let app = TestApp::start().await;
    let finance = app.sign_in("finance").await;
    let mut other = app.begin_as("adi").await;
    let fill_up = "insert into customer_contacts (customer_id, name) select '{harbor_customer}', 'N' from generate_series(4, 50)";
    sqlx::raw_sql(sqlx::AssertSqlSafe(app.fill(fill_up))).execute(&mut *other).await.unwrap();
    let (late, ()) =
        tokio::join!(finance.post(ADD_CONTACT, "customer_id={harbor_customer}&name=Late"), async {
            app.until_blocked().await;
            other.commit().await.unwrap();
        });
    late.is(422).says("up to 50 contacts");
    finance.get(HARBOR).await.lacks(ADD_CONTACT);
}

#[tokio::test]
async fn the_list_and_the_export_search_contacts_and_stay_in_the_organization() {
    let app = TestApp::start().await;
    app.disable_row_security().await;
    let regulator = app.sign_in("regulator").await;
    regulator.get("/customers").await.says("Gwen Harbor and 2 more").lacks("Ridge").lacks("/customers/new");
    regulator.get("/customers?q=ashby&sort=terms").await.says("Harbor & Sons").lacks("Lumen");
    regulator.get("/customers?view=all").await.says("Harbor & Sons").says("Old Mill").lacks("Ridge");
    regulator.get("/customers?view=former").await.is(422);
    let file = regulator.get("/customers/export?format=csv").await.ok().lacks("Ridge").lacks("Old Mill");
    assert!(file.body.contains("Tom Ashby, Accounts payable, accounts@harbor.example"), "{}", file.body);
}

#[tokio::test]
async fn a_customers_page_goes_only_as_far_as_the_person_may_see() {
    let app = TestApp::start().await;
    app.disable_row_security().await;
    let finance = app.sign_in("finance").await;
    finance.get(HARBOR).await.says("Warehouse refit").says("Mezzanine steelwork").lacks("Library annex");
    finance
        .get("/projects?customer_id={harbor_customer}")
        .await
        .says("Warehouse refit")
        .lacks("Library annex");
    app.sign_in("adi").await.get(HARBOR).await.says("Mezzanine steelwork").lacks("Warehouse refit");
    let page = app.sign_in("regulator").await.get(HARBOR).await.says("Gwen Harbor").lacks("/api/customer");
    page.lacks("Warehouse refit").lacks("Mezzanine").lacks("/proforma-jo").lacks("/invoices");
}

#[tokio::test]
async fn a_project_names_its_customer_and_keeps_it_for_those_who_may_not_choose() {
    let app = TestApp::start().await;
    let (adi, member) = (app.sign_in("adi").await, app.sign_in("member").await);
    let (page, save) = ("/projects/{standards_project}", "id={standards_project}&name=Standards");
    adi.post("/api/projects/update", &format!("{save}&customer_id=harbor")).await.ok();
    assert!(adi.get(page).await.attributes("href").contains(&app.fill(HARBOR)));
    adi.post("/api/customers/archive", "id={harbor_customer}").await.ok();

    member.get(&format!("{page}/edit")).await.says("Customer Harbor & Sons").lacks("Lumen");
    for (client, sent) in
        [(&member, ""), (&member, "&customer_id="), (&adi, ""), (&adi, "&customer_id={harbor_customer}")]
    {
        client.post("/api/projects/update", &format!("{save}{sent}")).await.ok();
        member.get(page).await.says("Customer Harbor & Sons").lacks("/customers");
    }
    member.get(page).await.says("set its customer to Harbor & Sons");
    member.get("/projects?q=harbor").await.says("Standards Harbor & Sons").lacks("Library annex");
    member.get("/projects/export?format=csv").await.says("Harbor & Sons");

    adi.post("/api/projects/update", &format!("{save}&customer_id=")).await.ok();
    member.get(page).await.says("removed its customer");
    let created = adi.post("/api/projects/create", "name=N&customer_id={lumen_customer}").await.ok();
    adi.get(&created.location()).await.says("Customer Lumen Pictures");
}

#[tokio::test]
async fn the_database_refuses_the_same() {
    let app = TestApp::start().await;
    app.sql("update projects set customer_id = '{lumen_customer}' where id = '{standards_project}'").await;
    app.refuses_sql(&[
        ("ops", "select 1 from customers union all select 1 from customer_contacts"),
        ("rian", "select 1 from customer_contacts where id = '{ingrid_contact}'"),
        ("regulator", "insert into customers (name) values ('N'); select 1"),
        ("regulator", "update customers set is_archived = true returning 1"),
        ("owner", "delete from customers returning 1"),
        (
            "regulator",
            "insert into customer_contacts (customer_id, name) values ('{harbor_customer}', 'N'); select 1",
        ),
        ("regulator", "update customer_contacts set name = 'N' returning 1"),
        ("regulator", "delete from customer_contacts returning 1"),
        (
            "finance",
            "insert into customer_contacts (customer_id, name) values ('{ridge_customer}', 'N'); select 1",
        ),
        ("finance", "update customer_contacts set customer_id = '{lumen_customer}' returning 1"),
        ("finance", "update customer_contacts set created_by = '{adi}' returning 1"),
        ("member", "insert into projects (name, customer_id) values ('N', '{harbor_customer}'); select 1"),
        ("member", "update projects set customer_id = '{harbor_customer}' returning 1"),
        ("member", "update projects set customer_id = null returning 1"),
        ("adi", "update projects set customer_id = '{old_customer}' returning 1"),
        ("adi", "update projects set customer_id = '{ridge_customer}' returning 1"),
    ])
    .await;
}

#[tokio::test]
async fn the_currency_is_one_that_iso_4217_lists() {
    let app = TestApp::start().await;
    let admin = app.sign_in("admin").await;
    let page = admin.get("/settings").await.says("Existing proformas keep theirs");
    let fields = "name=Meridian&time_zone=UTC&first_weekday=1&currency=";
    admin.submit(&page, "/api/organizations/update", &format!("{fields}ABC")).await.is(422).says("ISO 4217");
    admin.submit(&page, "/api/organizations/update", &format!("{fields}jpy")).await.is(303);
    assert_eq!(app.sql("select currency from organizations where id = '{firm}'").await, "JPY");
}
