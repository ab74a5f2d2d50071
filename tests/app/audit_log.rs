use crate::support::{PASSWORD, TestApp};

const SECRET_EDIT: &str = "id={mei_entry}&date=2026-01-05&duration=1:30&description=Quiet matter";

#[tokio::test]
async fn a_change_in_a_view_names_both_people_and_both_values() {
    let app = TestApp::start().await;
    let viewed = app.view_as("adi").await;
    viewed.post("/api/profile/name", "name=Adi <b>S").await.ok();
    let owner = app.sign_in("owner").await;
    for filter in [
        "person={rian}&in_view=1",
        "person={adi}",
        "person=rian@example.com",
        "row={adi}",
        "area=people-and-access",
    ] {
        let page = owner.get(&format!("/audit?{filter}")).await.ok().lacks("<b>S");
        page.says("Rian Wibowo as Adi Santoso (now Adi <b>S) renamed Adi Santoso")
            .says("Name Adi Santoso → Adi <b>S");
    }
    owner.get("/audit?in_view=1").await.says("started a view").lacks("signed in");
    for filter in ["person={member}", "area=time", "row={mei_entry}", "to=2001-01-01", "from=2100-01-01"] {
        owner.get(&format!("/audit?{filter}")).await.ok().lacks("Changed account");
    }
    app.sign_in("outsider").await.get("/audit").await.ok().says("Northwind").lacks("Adi").lacks("Meridian");
}

#[tokio::test]
async fn events_and_the_command_line_each_have_a_place() {
    let app = TestApp::start().await;
    for email in ["adi@example.com", "typed-by-mistake"] {
        app.stranger().post("/api/sign_in", &format!("email={email}&password=wrong")).await.is(401);
    }
    let adi = app.sign_in("adi").await;
    adi.get("/transfer").await.is(403);
    adi.get("/entries/export").await.ok();
    app.sql("select set_super_admin('{viewer}', true)").await;

    let owner = app.sign_in("owner").await;
    let sign_ins =
        owner.get("/audit?area=sign-ins-and-passwords").await.lacks("typed-by-mistake").lacks("was refused");
    sign_ins
        .says("Adi Santoso failed to sign in")
        .says("Unknown address failed")
        .says("Adi Santoso signed in");
    owner.get("/audit?area=refusals").await.says("Was refused Address /transfer").lacks("signed in");
    owner.get("/audit?area=time").await.says("Adi Santoso exported entries");
    let victor =
        owner.get("/audit?row={viewer}").await.says("Command line made Victor Lindqvist a super admin");
    victor.says("Added role assignment Victor Lindqvist Role viewer");
    owner.get("/audit/export").await.ok().lacks(PASSWORD).lacks("argon2");
    owner.get("/audit").await.says("exported audit log");
}

#[tokio::test]
async fn values_take_the_permission_that_shows_them_in_either_wall() {
    let app = TestApp::start().await;
    let owner = app.sign_in("owner").await;
    owner.post("/api/entries/update", SECRET_EDIT).await.ok();
    owner.get("/audit").await.says("Quiet matter").says("1:30:00");
    assert!(owner.get("/audit/export").await.body.contains("Description: Quiet matter"));

    app.set_override("manager", "audit.view", "all").await;
    let records = "select count(*), count(*) filter (where after::text like '%Quiet matter%')
                   from audit_records(null, null, null, null, null, false, null, 100000)";
    let total = app.sql("select count(*) from audit_log where org_id = '{firm}'").await;
    assert_eq!(app.sql_as("manager", records).await.unwrap(), format!("{total}|0"));
    assert_eq!(app.sql_as("manager", "select count(*) from audit_log").await.unwrap(), total);
    let team = "select name from audit_names(array['{studio_team}'::uuid])";
    assert_eq!(app.sql_as("manager", team).await.unwrap(), "");

    app.disable_row_security().await;
    app.sql("create or replace function audit_clearance() returns text[] language sql return array(select key from permissions)").await;
    let marta = app.sign_in("manager").await;
    marta
        .get("/audit")
        .await
        .says("Changed entry")
        .says("permission to see time entries")
        .lacks("Quiet matter");
    marta.get("/audit/export").await.ok().says("Changed entry").lacks("Quiet matter");
}

#[tokio::test]
async fn the_application_role_can_only_read_what_happened() {
    let app = TestApp::start().await;
    for (account, statement) in [
        ("rian", "select before from audit_log"),
        ("rian", "select after from audit_log"),
        ("rian", "truncate audit_log"),
        ("rian", "insert into audit_log (action, subject) values ('sign_in', 'users')"),
        ("rian", "select record_event('sign_in', 'users', null)"),
        ("rian", "select record_account_event('{adi}', 'sign_in')"),
        ("adi", "select audit_records(null, null, null, null, null, false, null, 1)"),
        ("adi", "select audit_names('{}')"),
        ("adi", "select audit_people(null, 1)"),
    ] {
        let error = app.sql_as(account, statement).await.unwrap_err();
        let code = error.as_database_error().unwrap().code().unwrap();
        assert!(code == "42501" || code == "VT403", "{statement}: {error}");
    }
}

#[tokio::test]
async fn pages_and_the_export_miss_no_record() {
    let app = TestApp::start().await;
    app.sql(
        "insert into audit_log (org_id, action, subject, after)
         select '{firm}', 'refused', 'requests', jsonb_build_object('path', '/n' || n || '/') from generate_series(1, 2010) n",
    )
    .await;
    let owner = app.sign_in("owner").await;
    let (mut next, mut seen) = (Some("/audit?area=refusals".to_owned()), Vec::new());
    let path = regex::Regex::new(r"/n(\d+)/").unwrap();
    while let Some(address) = next {
        let page = owner.get(&address).await.ok();
        let mut numbers: Vec<u32> = path.captures_iter(&page.body).map(|n| n[1].parse().unwrap()).collect();
        numbers.sort_unstable();
        numbers.dedup();
        assert!(numbers.len() <= 250);
        seen.extend(numbers);
        next = page.attributes("href").into_iter().find(|href| href.contains("after="));
    }
    seen.sort_unstable();
    assert_eq!(seen, (1..=2010).collect::<Vec<_>>());
    assert_eq!(owner.get("/audit/export?area=refusals").await.body.lines().count(), 2011);
    owner.get("/audit/export?area=refusals&format=xlsx").await.ok();
}

#[tokio::test]
async fn a_bad_filter_is_explained_and_kept() {
    let app = TestApp::start().await;
    let owner = app.sign_in("owner").await;
    let page = owner.get("/audit?row=seven&from=2026-02-02&to=2026-02-01").await.is(422);
    assert!(
        page.says("Paste a row's id").says("before the first").attributes("value").contains(&"seven".into())
    );
    owner.get("/audit?person=outsider@example.com").await.is(422).says("Nobody here");
    owner.get("/audit?after=x").await.is(422);
    owner.get("/audit/export?area=x").await.is(422);
}

#[tokio::test]
async fn the_records_affecting_a_person_include_edits_of_a_role_while_they_had_it() {
    let app = TestApp::start().await;
    let owner = app.sign_in("owner").await;
    let role = owner.post("/api/roles/create", "name=Cashiers").await.ok().location();
    let role = role.rsplit('/').next().unwrap();
    owner.post("/api/roles/update", &format!("id={role}&calls.view=all")).await.ok();
    owner.post("/api/users/roles", "id={viewer}&roles=cashiers").await.ok();
    owner.post("/api/roles/update", &format!("id={role}&glossary.manage=all")).await.ok();
    owner.get("/audit?about=Victor Lindqvist").await.ok().says("(glossary.manage)").lacks("(calls.view)");
    owner.get("/audit?about=Mei Tanaka&area=people-and-access").await.ok().lacks("Cashiers");
}

#[tokio::test]
async fn a_record_keeps_the_name_of_its_time_and_a_rename_reaches_a_former_organization() {
    let app = TestApp::start().await;
    app.sign_in("adi").await.post("/api/teams/create", "name=Night shift").await.ok();
    app.sql(
        "select add_member(id, '{adi}', 'viewer') from organizations where id <> '{firm}';
         update memberships set is_active = false where (org_id, user_id) = ('{firm}', '{adi}')",
    )
    .await;
    app.sql(
        "select act_as('{adi}', (select id from organizations where id <> '{firm}'));
             update users set name = 'The Owner' where id = '{adi}'",
    )
    .await;
    let owner = app.sign_in("owner").await;
    owner
        .get("/audit?person={adi}")
        .await
        .says("Adi Santoso (now The Owner)")
        .says("Adi Santoso → The Owner");
}

#[tokio::test]
async fn namesakes_differ_in_records_pickers_and_exports() {
    let app = TestApp::start().await;
    app.sql("update users set name = 'Mia Boss' where id in ('{adi}', '{manager}')").await;
    let [adi, manager] = ["{adi}", "{manager}"].map(|name| app.fill(name));
    let owner = app.sign_in("owner").await;
    owner.post("/api/users/reports_to", "id={member}&reports_to={manager}").await.ok();
    owner.post("/api/users/deactivate", "id={adi}").await.ok();
    let tagged = |id: &str| format!("Mia Boss #{}", &id[32..]);
    owner.get("/audit?about={member}").await.says(&format!("{} → {}", tagged(&adi), tagged(&manager)));
    owner.get("/settings/users/{ops}").await.says("Mia Boss (manager@example.com)");
    owner.get("/people").await.says(&tagged(&manager));
    for list in ["tasks", "calls", "projects"] {
        owner.get(&format!("/{list}/export")).await.says(&adi);
    }
}

#[tokio::test]
async fn a_former_name_finds_its_person() {
    let app = TestApp::start().await;
    let admin = app.sign_in("admin").await;
    admin.post("/api/users/account", "id={member}&name=Mei Sato&email=member@example.com").await.ok();
    admin.get("/audit?about=Mei Tanaka").await.ok().says("Mei Tanaka → Mei Sato");
}
