use crate::support::{Client, TestApp};

/// The rows that are linked to, by their addresses.
async fn found(client: &Client<'_>, text: &str) -> Vec<String> {
    let page = client.get(&format!("/search?q={text}")).await.ok();
    page.main().split("href=\"").skip(1).map(|rest| rest.split('"').next().unwrap().to_owned()).collect()
}

#[tokio::test]
async fn it_finds_each_kind_for_those_it_is_in_reach_of_with_the_first_wall_alone() {
    let app = TestApp::start().await;
    let invoice =
        app.sql("select number, id from invoices where org_id = '{firm}' order by number limit 1").await;
    let (number, invoice) = invoice.split_once('|').unwrap();
    let invoice = format!("/invoices/{invoice}");
    for has_both_walls in [true, false] {
        if !has_both_walls {
            app.disable_row_security().await;
        }
        for (text, address, finder, other) in [
            ("audit", "/audit", "admin", "adi"),
            ("new task", "/tasks/new", "adi", "viewer"),
            ("tanaka", "/people?q=member%40example.com", "adi", "manager"),
            ("tanaka", "/settings/users/{member}", "admin", "outsider"),
            ("annex library", "/projects/{annex_project}", "viewer", "manager"),
            ("shelving", "/tasks/{member_task}", "adi", "executive"),
            ("harbor", "/customers/{harbor_customer}", "finance", "ops"),
            ("permit", "/proforma-jo/{pending_proforma}", "ops", "outsider"),
            ("daylight", "/job-orders/{active_job}", "ops", "outsider"),
            ("daylight", "/job-orders/{active_job}", "adi", "member"),
            (number, &invoice, "finance", "adi"),
            ("ferry", "/scripts/{ferry_script}", "regulator", "outsider"),
            ("trailer", "/scripts/{draft_script}", "admin", "regulator"),
        ] {
            let address = app.fill(address);
            assert!(found(&app.sign_in(finder).await, text).await.contains(&address), "{finder}: {text}");
            assert!(!found(&app.sign_in(other).await, text).await.contains(&address), "{other}: {text}");
        }
        assert_eq!(found(&app.sign_in("admin").await, "duplicate").await, [""; 0]);
    }
}

#[tokio::test]
async fn a_whole_number_or_name_comes_first_and_no_longer_number_is_found() {
    let app = TestApp::start().await;
    let owner = app.sign_in("owner").await;
    let address = async |path: &str, table: &str| {
        app.sql(&format!("select '{path}/' || id from {table} where org_id = '{{firm}}' and number = 1"))
            .await
    };
    let (job, proforma) =
        (address("/job-orders", "job_orders").await, address("/proforma-jo", "proformas").await);
    assert_eq!(found(&owner, "jo-1").await, [job, proforma.clone()]);
    assert_eq!(found(&owner, "PJO-1").await, [proforma]);

    app.sql("update customers set name = 'Library' where id = '{harbor_customer}'").await;
    assert_eq!(found(&owner, "library").await[0], app.fill("/customers/{harbor_customer}"));
}

#[tokio::test]
async fn a_whole_name_is_found_behind_newer_ones_and_the_list_for_more_has_what_is_put_away() {
    let app = TestApp::start().await;
    let owner = app.sign_in("owner").await;
    for (kind, field, put_away) in [
        ("projects", "name", "projects/archive id="),
        ("customers", "name", "customers/archive id="),
        ("tasks", "title", "tasks/move status=done&id="),
    ] {
        let mut made = Vec::new();
        for ending in ["", " A", " B", " C", " D", " E"] {
            let form = format!("{field}=Old {kind}{ending}");
            owner.post(&format!("/api/{kind}/create"), &form).await.ok();
            let id = app.sql(&format!("select id from {kind} where {field} = 'Old {kind}{ending}'")).await;
            owner.send(&format!("POST /api/{put_away}{id}")).await.ok();
            made.push(format!("/{kind}/{id}"));
        }
        let links = found(&owner, &format!("old {kind}")).await;
        assert_eq!(links[0], made[0]);
        owner.get(&links[5].replace("&amp;", "&")).await.says(&format!("Old {kind} A"));
    }
}

#[tokio::test]
async fn every_page_that_it_offers_opens() {
    let app = TestApp::start().await;
    for account in ["owner", "adi", "member", "executive", "ops", "finance", "viewer", "regulator"] {
        let client = app.sign_in(account).await;
        // The pages that the nav leaves out each have a word that starts with one of these.
        let mut links = Vec::new();
        for start in ["a", "i", "n", "p", "r", "t"] {
            links.extend(found(&client, start).await);
        }
        links.sort();
        links.dedup();
        assert!(links.len() > 3);
        for link in links {
            assert_eq!(client.get(&link).await.status, 200, "{account} was offered {link}");
        }
    }
}

#[tokio::test]
async fn only_a_super_admin_outside_a_view_is_offered_a_view() {
    let app = TestApp::start().await;
    let rian = app.sign_in("rian").await;
    let page = rian.get("/search?q=View as adi").await.says("Adi Santoso");
    assert!(page.main().contains("/api/view_as/enter") && !page.main().contains("Marta"));
    for client in [app.sign_in("owner").await, app.view_as("owner").await] {
        assert!(!client.get("/search?q=adi").await.says("Adi Santoso").main().contains("view_as"));
    }
}

#[tokio::test]
async fn wildcards_are_plain_text_and_a_long_search_is_refused_by_name() {
    let app = TestApp::start().await;
    let owner = app.sign_in("owner").await;
    owner.get("/search?q=%25").await.ok().says("Nothing matches");
    owner.get(&format!("/search?q={}", "x".repeat(201))).await.is(422).says("200");
}

#[tokio::test]
async fn case_and_accents_make_no_difference_and_no_character_is_special() {
    let app = TestApp::start().await;
    let adi = app.sign_in("adi").await;
    for title in ["Søren's Re\u{301}union", "ЖУК [a.c] 100%25 \\d"] {
        adi.post("/api/tasks/create", &format!("title={title}")).await.ok();
    }
    for (typed, count) in [
        ("soren reunion", 1),
        ("SÖREN RÉUNION", 1),
        ("жук [a.c] 0%25 \\d", 1),
        ("жук a.. ", 0),
        ("жук \\w", 0),
        ("(", 0),
    ] {
        assert_eq!(found(&adi, typed).await.len(), count, "{typed}");
    }
    adi.get("/people?q=tanaka+MÉI").await.says("Mei Tanaka");
    adi.get("/entries?q=cafe").await.says("Café Nord").lacks("No entries here");
}

#[tokio::test]
async fn what_an_index_narrows_down_is_found_in_the_same_spellings() {
    let app = TestApp::start().await;
    app.sql(
        "update job_orders set description = 'Søren''s Straße ЖУК 100% [a.c]' where id = '{active_job}';
         update customers set name = 'Élan Vital'
         where id = (select customer_id from invoices where id = '{marker_invoice}');
         set session_replication_role = replica;
         update payments set reference = 'Überweisung ' || invoice_id where kind = 'payment' and org_id = '{firm}'",
    )
    .await;
    let paid =
        app.sql("select invoice_id from payments where kind = 'payment' and org_id = '{firm}' limit 1").await;
    let (job, paid_invoice) = ("/job-orders/{active_job}", format!("/invoices/{paid}"));
    let owner = app.sign_in("owner").await;
    for (typed, address, is_found) in [
        ("STRASSE soren", job, true),
        ("жук", job, true),
        ("0%25 [a.c] жук", job, true),
        ("strasse zeppelin", job, false),
        ("stra_e", job, false),
        ("elan VITAL", "/invoices/{marker_invoice}", true),
        (&format!("uberweisung {}", &paid[24..]), &paid_invoice, true),
    ] {
        assert_eq!(found(&owner, typed).await.contains(&app.fill(address)), is_found, "{typed}");
    }
    let payment = app
        .sql(&format!("select id from payments where invoice_id = '{paid}' and kind = 'payment' limit 1"))
        .await;
    owner.post("/api/payments/reverse", &format!("id={payment}&reason=Bounced")).await.ok();
    owner.get(&format!("/search?q=uberweisung {}", &paid[24..])).await.says("Reversed");
}

#[tokio::test]
async fn nor_do_accents_in_a_picker_the_list_of_users_or_the_switcher() {
    let app = TestApp::start().await;
    app.sql("update users set name = 'Søren Peña' where id = '{member}'").await;
    let (adi, rian) = (app.sign_in("adi").await, app.sign_in("rian").await);
    for typed in ["soren pena", "SÖREN PEN\u{303}A"] {
        rian.get(&format!("/settings/users?q={typed}")).await.says("Søren Peña");
        rian.get(&format!("/view-as?q={typed}")).await.says("Søren Peña");
        adi.post("/api/tasks/create", &format!("title=Accents&assignee_id={typed}")).await.ok();
    }
    assert_eq!(
        app.sql("select count(*) from tasks where title = 'Accents' and assignee_id = '{member}'").await,
        "2"
    );
}

#[tokio::test]
async fn every_search_folds_as_the_glossary_does() {
    let app = TestApp::start().await;
    let (adi, rian) = (app.sign_in("adi").await, app.sign_in("rian").await);
    for (name, typed) in [("أَحْلام", "احلام"), ("احلام", "أحـلام"), ("Strauß", "STRAUSS"), ("Aegir", "ægir")]
    {
        app.sql(&format!("update users set name = '{name} Q' where id = '{{member}}'")).await;
        for list in ["/people", "/settings/users", "/view-as", "/search"] {
            rian.get(&format!("{list}?q={typed}")).await.says(&format!("{name} Q"));
        }
        adi.post("/api/tasks/create", &format!("title={name} T&assignee_id={typed}")).await.ok();
        rian.get(&format!("/tasks?view=all&q={typed}")).await.says(&format!("{name} T"));
    }
}
