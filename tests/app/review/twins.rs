//! Terms that fold alike, and categories that differ in case.

use crate::support::{Answer, Client, TestApp};

/// As an earlier release let them in.
const STORE_TWINS: &str = "
    insert into glossary_terms (org_id, id, kind, text, category, severity, note, exceptions) values
        ('{firm}', '00000000-0000-7000-8000-000000000001', 'word', 'cafe', 'Places', 'low', 'One',
         '{cafe noir}'),
        ('{firm}', '00000000-0000-7000-8000-000000000002', 'word', 'café', 'places', 'high', 'Two',
         '{old café}'),
        ('{firm}', '00000000-0000-7000-8000-000000000003', 'word', 'إرهاب', 'Crime', 'high', null, '{}'),
        ('{firm}', '00000000-0000-7000-8000-000000000004', 'word', 'ارهاب', 'Crime', 'high', null, '{}')";
const CAFE: &str = "00000000-0000-7000-8000-000000000001";
const CAFES: &str = "select text, category, severity, note, exceptions
                     from glossary_terms where text like 'caf_' order by id";

async fn import(client: &Client<'_>, file: &str) -> Answer {
    client.upload("/api/glossary/import", "", "terms", file.into()).await
}

#[tokio::test]
async fn a_new_twin_is_refused_and_an_imported_one_updates_its_term() {
    let app = TestApp::start().await;
    let me = app.sign_in("regulator").await;
    me.post("/api/glossary/create", "text=إرهاب&category=CRIME&severity=low&note=Kept").await.ok();
    me.post("/api/glossary/create", "text=ارهاب&category=C&severity=low").await.is(422).says("as “إرهاب”");
    me.post("/api/glossary/update", "id={casino_term}&text=dämn&category=C&severity=low").await.is(422);
    import(&me, "Term,Category,Severity\nارهاب,crime,high")
        .await
        .ok()
        .says("0 added, 1 updated")
        .says("“ارهاب” as “إرهاب”");
    let stored = "select text, category, severity from glossary_terms where note = 'Kept'";
    assert_eq!(app.sql(stored).await, "إرهاب|Crime|high");

    let file = "Term,Category,Severity,Note\ncafé,Places,low,One\ncafe,PLACES,high,Two\ninn,places,low,";
    import(&me, file).await.ok().says("2 added").says("Taken as the same term: “cafe” as “café”");
    assert_eq!(app.sql(CAFES).await, "café|PLACES|high|One\nTwo|{}");
    assert_eq!(app.sql("select category from glossary_terms where text = 'inn'").await, "PLACES");
}

#[tokio::test]
async fn of_two_twins_that_are_added_at_once_one_is_refused() {
    let app = TestApp::start().await;
    let me = app.sign_in("regulator").await;
    let mut tx = app.begin_as("regulator").await;
    let insert =
        "insert into glossary_terms (kind, text, category, severity) values ('word', 'cafe', 'C', 'low')";
    sqlx::raw_sql(insert).execute(&mut *tx).await.unwrap();
    let commit = async {
        app.until_blocked().await;
        tx.commit().await.unwrap();
    };
    let (answer, ()) =
        tokio::join!(me.post("/api/glossary/create", "text=café&category=C&severity=low"), commit);
    answer.is(422);
}

#[tokio::test]
async fn stored_twins_count_once_before_and_after_they_are_merged() {
    let app = TestApp::start().await;
    app.sql(STORE_TWINS).await;
    let me = app.sign_in("admin").await;
    me.post("/api/glossary/create", "text=القمار&category=C&severity=critical").await.ok();
    let text = "Café, cafe noir, the old cafe. الإرهاب وقمار";
    let script = me.upload("/api/scripts/upload", "", "S.txt", text.into()).await.ok().location();
    let script = script.rsplit('/').next().unwrap();
    let analyze = async |columns: &str| {
        me.post("/api/scripts/analyze", &format!("id={script}")).await.ok();
        app.sql(&format!("select {columns} from findings where script_id = '{script}' order by start")).await
    };
    assert_eq!(analyze("excerpt, severity").await, "Café|high\nالإرهاب|high\nوقمار|critical");
    let before = analyze("id, term, category, severity, note").await;

    me.get("/glossary?category=PLACES").await.says("café").says("One").says("2 terms are here in more");
    let export = me.get("/glossary/export").await.ok();
    import(&me, &export.body).await.ok().says("0 added, 0 updated").lacks("the same term");
    me.get("/glossary/twins").await.ok().says("old café").says("ارهاب");
    me.post("/api/glossary/merge", &format!("id={CAFE}&version=1")).await.is(409);
    me.post("/api/glossary/merge", &format!("id={CAFE}&version=2")).await.ok();
    assert_eq!(app.sql(CAFES).await, "cafe|places|high|One\nTwo|{\"cafe noir\",\"old café\"}");
    me.proceed(&me.get("/glossary/twins").await, "/api/glossary/merge", "").await.says("No twins");
    assert_eq!(analyze("id, term, category, severity, note").await, before);
}

#[tokio::test]
async fn a_finding_that_was_dismissed_as_a_repeat_does_not_take_its_twin_along() {
    let app = TestApp::start().await;
    app.sql(STORE_TWINS).await;
    let me = app.sign_in("admin").await;
    let script = me.upload("/api/scripts/upload", "", "S.txt", "A cafe.".into()).await.ok().location();
    let script = script.rsplit('/').next().unwrap();
    let of_script = format!("from findings where script_id = '{script}'");
    me.post("/api/scripts/analyze", &format!("id={script}")).await.ok();
    let first = app.sql(&format!("select id {of_script}")).await;
    let second = app
        .sql(&format!(
            "insert into findings (org_id, id, script_id, number, start, stop, line, excerpt, term, category, severity)
             select org_id, new_id(), script_id, number, start, stop, line, excerpt, 'café', category, severity
             {of_script} returning id"
        ))
        .await;
    me.post("/api/findings/dismiss", &format!("id={first}&reason=Twice")).await.ok();
    for _ in 0..2 {
        me.post("/api/scripts/analyze", &format!("id={script}")).await.ok();
        assert_eq!(app.sql(&format!("select id {of_script} and is_current")).await, second);
    }
}

#[tokio::test]
async fn a_dismissal_holds_when_the_term_with_the_article_becomes_the_graver() {
    let app = TestApp::start().await;
    let me = app.sign_in("admin").await;
    import(&me, "Term,Category,Severity\nمخدر,C,high\nالمخدر,C,low").await.ok();
    let script = me.upload("/api/scripts/upload", "", "S.txt", "هذا المخدر".into()).await.ok().location();
    let script = script.rsplit('/').next().unwrap();
    let analyze = async || {
        me.post("/api/scripts/analyze", &format!("id={script}")).await.ok();
        app.sql(&format!("select id from findings where script_id = '{script}'")).await
    };
    let finding = analyze().await;
    me.post("/api/findings/dismiss", &format!("id={finding}&reason=Harmless")).await.ok();
    import(&me, "Term,Category,Severity\nالمخدر,C,critical").await.ok();
    assert_eq!(analyze().await, finding);
}

#[tokio::test]
async fn a_pattern_with_no_kind_is_no_dead_word() {
    let app = TestApp::start().await;
    let me = app.sign_in("admin").await;
    import(&me, "Term,Category,Severity\n\\bbet(s|ting)?\\b,New,low\nf*** (a lot),New,low").await.ok();
    let kinds = app.sql("select kind from glossary_terms where category = 'New' order by kind::text").await;
    assert_eq!(kinds, "phrase\nregex");
    let typed = me.post("/api/glossary/create", r"text=\bpok(er)?\b&category=C&severity=low").await;
    typed.ok().says("It looks like a regular expression");
}

#[tokio::test]
async fn twins_whose_notes_do_not_fit_are_merged_only_once_they_do() {
    let app = TestApp::start().await;
    app.sql(STORE_TWINS).await;
    app.sql("update glossary_terms set note = repeat(note, 200) where text like 'caf_'").await;
    let me = app.sign_in("regulator").await;
    me.get("/glossary/twins").await.says("1,201 characters of notes");
    me.post("/api/glossary/merge", &format!("id={CAFE}")).await.is(422).says("1,201 characters of notes");
    me.post("/api/glossary/update", &format!("id={CAFE}&text=cafe&category=C&severity=low&note=N"))
        .await
        .ok();
    me.post("/api/glossary/merge", &format!("id={CAFE}")).await.ok().says("merged");
}

#[tokio::test]
async fn a_report_counts_a_category_once_whatever_its_case() {
    let app = TestApp::start().await;
    let me = app.sign_in("admin").await;
    let finding = "id={ferry_script}&quote=card&line=22&category=ALCOHOL&severity=low&reason=R";
    me.post("/api/findings/add", finding).await.ok();
    let report = me.post("/api/reports/generate", "id={ferry_script}").await.ok().location();
    me.get(&format!("{report}/download")).await.says("Alcohol,0,0,1,1,2");
}
