use crate::support::{Answer, Client, TestApp};

const TERMS: &str = "select kind, text, category, severity, note, exceptions, is_active from glossary_terms
                     where org_id = '{firm}' order by text";

async fn import(client: &Client<'_>, bytes: impl Into<Vec<u8>>) -> Answer {
    client.upload("/api/glossary/import", "", "terms", bytes.into()).await
}

#[tokio::test]
async fn a_term_is_added_found_edited_switched_off_and_deleted() {
    let app = TestApp::start().await;
    let me = app.sign_in("regulator").await;
    me.post(
        "/api/glossary/create",
        "text=free  <b>money&category=Claims&severity=high&exceptions=a\r\n\r\nb c",
    )
    .await
    .ok();
    let saved =
        app.sql("select id, kind, text, exceptions from glossary_terms where category = 'Claims'").await;
    let (id, rest) = saved.split_once('|').unwrap();
    assert_eq!(rest, "phrase|free <b>money|{a,\"b c\"}");
    for filter in ["q=MONEY", "category=Claims", "kind=phrase&severity=high&view=on"] {
        me.get(&format!("/glossary?{filter}")).await.ok().says("free <b>money").lacks("<b>").lacks("casino");
    }
    let page = me.get(&format!("/glossary/{id}")).await.ok();
    me.submit(&page, "/api/glossary/update", "text=Damn&category=C&severity=low")
        .await
        .is(422)
        .says("already");
    me.proceed(&page, "/api/glossary/update", "text=gratis&category=C&severity=low").await.says("gratis");
    me.post("/api/glossary/switch_off", &format!("id={id}")).await.ok();
    me.get("/glossary?view=off").await.says("gratis");
    me.post("/api/glossary/switch_on", &format!("id={id}")).await.ok();
    me.get("/glossary?view=off").await.lacks("gratis");
    me.post("/api/glossary/delete", &format!("id={id}")).await.ok();
    me.get(&format!("/glossary/{id}")).await.is(404);
}

#[tokio::test]
async fn a_bad_pattern_is_refused_beside_its_field() {
    let app = TestApp::start().await;
    let me = app.sign_in("regulator").await;
    for action in ["/api/glossary/create", "/api/glossary/try"] {
        for (pattern, reason) in [("(a", "unclosed group"), ("a*", "empty text")] {
            let fields = format!("kind=regex&text={pattern}&category=C&severity=low&sample=a");
            let answer = me.post(action, &fields).await.is(422).json();
            assert!(answer["fields"]["text"].as_str().unwrap().contains(reason), "{answer}");
        }
    }
}

#[tokio::test]
async fn trying_a_term_shows_its_matches_keeps_the_form_and_saves_nothing() {
    let app = TestApp::start().await;
    let me = app.sign_in("regulator").await;
    let before = app.changes().await;
    let fields =
        "id={casino_term}&version=0&text=cafe&note=Kept&exceptions=cafe noir&sample=<i>CAFÉ, café noir";
    assert_eq!(
        me.post("/api/glossary/try", fields).await.ok().json()["matches"],
        serde_json::json!(["CAFÉ"])
    );
    let page = Answer::of(me.form("/api/glossary/try", fields).header("accept", "text/html")).await;
    let page = page.ok().says("1 match. Exceptions left out 1.").says("Kept").lacks("<i>");
    assert!(page.body.contains("<mark>CAFÉ</mark>"));
    me.submit(&page, "/api/glossary/update", "text=cafe&category=C&severity=low").await.is(409);
    assert_eq!(app.changes().await, before);
}

#[tokio::test]
async fn an_export_imports_again_unchanged() {
    let app = TestApp::start().await;
    let me = app.sign_in("regulator").await;
    for fields in [
        "text==1+1&category=@home&severity=low&note='=a\n\"b\", c;&exceptions=-x\n'tis; so",
        "text='+x&category='q&severity=low&note=_x000D_ 007",
        "text=007&category=1.50&severity=low",
    ] {
        me.post("/api/glossary/create", fields).await.ok();
    }
    let terms = app.sql(TERMS).await;
    for format in ["csv", "xlsx"] {
        let file = me.get(&format!("/glossary/export?format={format}")).await.ok().bytes;
        import(&me, file.clone()).await.ok().says("0 added, 0 updated, 16 unchanged");
        app.sql("delete from glossary_terms where org_id = '{firm}'").await;
        import(&me, file).await.ok().says("16 added");
        assert_eq!(app.sql(TERMS).await, terms, "{format}");
    }
}

#[tokio::test]
async fn an_import_updates_a_term_in_any_encoding_and_keeps_the_columns_that_it_lacks() {
    let app = TestApp::start().await;
    let me = app.sign_in("regulator").await;
    let latin =
        b"severity;TERM;Category\r\nHigh;Whisky;Boissons alcoolis\xE9es\r\n\r\nlow;bi\xE8re;Th\xE9\r\n";
    import(&me, *latin).await.ok().says("1 added, 1 updated");
    let wide = "\u{FEFF}Term\tCategory\tSeverity\tActive\nخمر\tA\tlow\tNo\n".encode_utf16();
    import(&me, wide.flat_map(u16::to_le_bytes).collect::<Vec<u8>>()).await.ok().says("1 added");
    let terms = app.sql(TERMS).await;
    for row in [
        "word|Whisky|Boissons alcoolisées|high|Not in programmes for children.|{\"Whisky Galore\"}|t",
        "word|bière|Thé|low||{}|t",
        "word|خمر|A|low||{}|f",
    ] {
        assert!(terms.contains(row), "{row} is not in {terms}");
    }
}

#[tokio::test]
async fn a_bad_file_says_where_and_imports_nothing() {
    let app = TestApp::start().await;
    let me = app.sign_in("regulator").await;
    let before = app.changes().await;
    for (rows, reason) in [
        ("(a,regex,C,low", "Line 4: Term: This is not a valid regular expression"),
        ("a,word,C,awful", "Line 4: Severity: Choose one of"),
        ("a,word,,low", "Line 4: Category is required"),
        ("a,word,C,low,note,more", "Line 4: It has more cells"),
        ("GOOD,word,C,low", "Line 4: This term is on line 2 too"),
        ("\"a,word,C,low", "line 4 is not closed"),
    ] {
        let file = format!("Term,Kind,Category,Severity,Note\ngood,word,C,low,\"two\nlines\"\n{rows}\n");
        import(&me, file).await.is(422).says(reason);
    }
    import(&me, "Term,Category\na,C").await.is(422).says("no column named Severity");
    import(&me, "Term,Category,Severity\n").await.is(422).says("no terms");
    import(&me, "%PDF-1.7").await.is(422).says("is a PDF");
    import(&me, "").await.is(422);
    assert_eq!(app.changes().await, before);
}

#[tokio::test]
async fn a_glossary_holds_twenty_thousand_terms_and_no_more() {
    let app = TestApp::start().await;
    let me = app.sign_in("regulator").await;
    let file = |terms: usize| {
        (0..terms).fold("Term,Category,Severity\n".to_owned(), |file, n| file + &format!("t{n},C,low\n"))
    };
    import(&me, file(20_001)).await.is(422).says("A file can hold up to 20,000 terms");
    import(&me, file(19_987)).await.ok().says("19,987 added");
    me.post("/api/glossary/create", "text=more&category=C&severity=low")
        .await
        .is(422)
        .says("up to 20,000 terms");
}

#[tokio::test]
async fn either_wall_keeps_the_glossary_to_those_who_manage_it() {
    let app = TestApp::start().await;
    app.refuses_sql(&[
        ("adi", "select 1 from glossary_terms"),
        ("adi", "insert into glossary_terms (kind, text, category, severity) values ('word', 't', 'C', 'low'); select 1"),
        ("adi", "update glossary_terms set is_active = false returning 1"),
        ("adi", "delete from glossary_terms returning 1"),
        ("regulator", "select 1 from glossary_terms where id = '{foreign_term}'"),
        ("regulator", "update glossary_terms set created_by = '{adi}' returning 1"),
    ])
    .await;
    app.disable_row_security().await;
    let outsider = app.sign_in("outsider").await;
    for path in ["/glossary", "/glossary/new", "/glossary/export"] {
        outsider.get(path).await.ok().lacks("Gambling");
    }
}

#[tokio::test]
async fn the_demos_findings_are_what_an_analysis_finds() {
    let app = TestApp::start().await;
    let findings = "select id, start, stop, line, excerpt, term, is_current from findings order by id";
    let before = app.sql(findings).await;
    let (admin, outsider) = (app.sign_in("admin").await, app.sign_in("outsider").await);
    for analysis in app.sql("select org_id = '{firm}', script_id from analyses").await.lines() {
        let (is_ours, script) = analysis.split_once('|').unwrap();
        let client = if is_ours == "t" { &admin } else { &outsider };
        client.post("/api/scripts/analyze", &format!("id={script}")).await.ok();
    }
    assert_eq!(app.sql(findings).await, before);
}

/// Each sheet's name, whether it is hidden, and its rows.
fn workbook(sheets: &[(&str, bool, &str)]) -> Vec<u8> {
    let mut workbook = rust_xlsxwriter::Workbook::new();
    for (name, is_hidden, rows) in sheets {
        let sheet = workbook.add_worksheet().set_name(*name).unwrap();
        sheet.set_active(!is_hidden).set_hidden(*is_hidden);
        for (row, cells) in (0..).zip(rows.lines()) {
            sheet.write_row(row, 0, cells.split(',')).unwrap();
        }
    }
    workbook.save_to_buffer().unwrap()
}

#[tokio::test]
async fn an_import_reads_each_visible_sheet_that_fits_and_names_the_others() {
    let app = TestApp::start().await;
    let me = app.sign_in("regulator").await;
    let old = ("Old", true, "Term,Category,Severity\nstale,C,low");
    let english = ("English", false, "Term,Category,Severity,Note\nbeer,C,low,Brewed\ndamn,C,low");
    let file = workbook(&[
        old,
        ("Read me", false, "Term,Meaning\nlow,Harmless"),
        english,
        ("Arabic", false, "Our list\nSeverity,Term,Category\nhigh,خمر,C\nhigh,قمار,C"),
    ]);
    let answer = import(&me, file).await.ok().says("2 added, 2 updated");
    answer.says("Severity column: “Read me”.").says("as hidden: “Old”.");
    let terms = app.sql("select text, note from glossary_terms where category = 'C' order by text").await;
    assert_eq!(terms, "beer|Brewed\ndamn|\nخمر|\nقمار|Gambling.");

    for (rows, reason) in [
        ("Term,Category,Severity\nale,C,awful", "Sheet “More”, line 2: Severity"),
        (
            "Term,Category,Severity\nBeer,C,low",
            "Sheet “More”, line 2: This term is on line 2 of “English” too",
        ),
        ("Term,Category,Severity,Term\nale,C,low", "The sheet “More” has two columns named Term"),
    ] {
        import(&me, workbook(&[english, ("More", false, rows)])).await.is(422).says(reason);
    }
    import(&me, workbook(&[old, ("Blank", false, "x")])).await.is(422).says("as hidden: “Old”");
}

#[tokio::test]
async fn a_regular_expression_is_updated_by_a_row_that_names_no_kind() {
    let app = TestApp::start().await;
    let me = app.sign_in("regulator").await;
    for (columns, cells) in [("", "low"), (",Kind", "critical,")] {
        let file = format!("Term,Category,Severity{columns}\n\\brisk[- ]?free\\b,C,{cells}");
        import(&me, file).await.ok().says("0 added, 1 updated");
    }
    let stored = app.sql("select kind, severity from glossary_terms where text like '%risk%'").await;
    assert_eq!(stored, "regex|critical");
}
