use crate::support::{TestApp, gets_through};

const UPLOAD: &str = "/api/documents/upload";
const ADD_VERSION: &str = "/api/documents/add_version";
const IN_ANNEX: &str = "project_id={annex_documents}";

/// Who, and their status for: listing, uploading, reading a document, changing one.
const PEOPLE: &[(&str, [u16; 4])] = &[
    ("viewer", [200, 403, 200, 403]),  // a viewer
    ("member", [200, 200, 200, 200]),  // an editor
    ("adi", [200, 200, 200, 200]),     // an admin
    ("rian", [200, 200, 200, 200]),    // a super admin, and no member
    ("ops", [403, 403, 404, 404]),     // no member, who sees the project's summary
    ("manager", [404, 404, 404, 404]), // no member
    ("outsider", [404, 404, 404, 404]),
];

/// (which of those statuses, request, the same as SQL)
const ACTIONS: &[(usize, &str, &str)] = &[
    (
        0,
        "GET /projects/{annex_documents}/documents",
        "select 1 from documents where project_id = '{annex_documents}'",
    ),
    (0, "GET /projects/{annex_documents}/documents/export", "select 1 from documents_here where id = 'DOC'"),
    (
        1,
        "UPLOAD /api/documents/upload project_id={annex_documents}",
        "insert into documents (project_id, name) values ('{annex_documents}', 'N'); select 1",
    ),
    (2, "GET /projects/documents/DOC", "select 1 from document_versions where document_id = 'DOC'"),
    (2, "GET /projects/documents/DOC/download", "select 1 from document_parts where bytes = 'secret'"),
    (
        3,
        "UPLOAD /api/documents/add_version id=DOC",
        "insert into document_versions (document_id, file_name, size) values ('DOC', 'f', 1); select 1",
    ),
    (
        3,
        "POST /api/documents/rename id=DOC&name=N",
        "update documents set name = 'N' where id = 'DOC' returning 1",
    ),
    (3, "POST /api/documents/delete id=DOC", "delete from documents where id = 'DOC' returning 1"),
];

fn id_in(location: &str) -> &str {
    location.rsplit('/').next().unwrap()
}

async fn check_roles(app: &TestApp, has_row_security: bool) {
    let adi = app.sign_in("adi").await;
    for (account, statuses) in PEOPLE {
        let client = app.sign_in(account).await;
        let url = adi.upload(UPLOAD, IN_ANNEX, "a.txt", b"secret".to_vec()).await.ok().location();
        for &(kind, request, statement) in ACTIONS {
            if has_row_security {
                let got_through = gets_through(app, account, &statement.replace("DOC", id_in(&url))).await;
                assert_eq!(got_through, statuses[kind] == 200, "{account}: {statement}");
            }
            let answer = client.send(&request.replace("DOC", id_in(&url))).await.lacks("Loading bay");
            assert_eq!(answer.status, statuses[kind], "{account}: {request}");
            if answer.header("content-type").starts_with("text/html") {
                let offers_changes = answer.body.contains("/api/documents/");
                assert_eq!(offers_changes, statuses[3] == 200, "{account}: {request}");
            }
        }
    }
}

#[tokio::test]
async fn each_project_role_gets_its_due_by_request_and_by_sql() {
    check_roles(&TestApp::start().await, true).await;
}

#[tokio::test]
async fn each_project_role_gets_the_same_with_the_first_wall_alone() {
    let app = TestApp::start().await;
    app.disable_row_security().await;
    check_roles(&app, false).await;
}

#[tokio::test]
async fn a_stored_file_never_changes_or_moves() {
    let app = TestApp::start().await;
    for statement in [
        "update document_parts set bytes = '' returning 1",
        "delete from document_parts returning 1",
        "delete from document_versions returning 1",
        "update document_versions set uploaded_by = '{adi}' returning 1",
        "update documents set project_id = '{warehouse_documents}' returning 1",
        "insert into document_parts (version_id, number, bytes) select id, 0, 'x' from document_versions; select 1",
    ] {
        assert!(!gets_through(&app, "owner", statement).await, "{statement}");
    }
}

#[tokio::test]
async fn every_version_comes_back_whole_under_its_name() {
    let app = TestApp::start().await;
    let mei = app.view_as("member").await;
    let bytes: Vec<u8> = (0..2_500_000_u32).map(|n| (n % 251) as u8).collect();
    let url = mei.upload(UPLOAD, IN_ANNEX, "خطة 図.bin", bytes.clone()).await.ok().location();
    let id = format!("id={}", id_in(&url));
    let (one, other) = tokio::join!(
        mei.upload(ADD_VERSION, &id, "b.bin", b"new".to_vec()),
        mei.upload(ADD_VERSION, &id, "c.bin", b"new".to_vec())
    );
    assert_eq!((one.status, other.status), (200, 200));
    mei.get(&url).await.says("خطة 図.bin").says("Version 3").says("Mei Tanaka").lacks(">Rian Wibowo<");
    assert_eq!(mei.get(&format!("{url}/download")).await.body, "new");
    let first = mei.get(&format!("{url}/download?number=1")).await;
    assert!(first.bytes == bytes);
    assert!(
        first.header("content-disposition").ends_with("filename*=UTF-8''%D8%AE%D8%B7%D8%A9%20%E5%9B%B3.bin")
    );
    let log = "select count(*) filter (where action = 'export' and subject = 'documents'),
                      max(length(after::text)) < 5000 from audit_log";
    assert_eq!(app.sql(log).await, "2|t");
}

#[tokio::test]
async fn a_page_is_only_ever_an_attachment_and_each_download_is_authorized() {
    let app = TestApp::start().await;
    let (adi, victor) = (app.sign_in("adi").await, app.sign_in("viewer").await);
    let url = adi.upload(UPLOAD, IN_ANNEX, "<i>.html", b"<h1>Page</h1>".to_vec()).await.ok().location();
    victor.get(&url).await.says("<i>.html").lacks("<i>");
    let file = victor.get(&format!("{url}/download")).await.ok();
    assert_eq!(file.header("content-type"), "application/octet-stream");
    assert_eq!(file.header("x-content-type-options"), "nosniff");
    assert!(file.header("content-disposition").starts_with("attachment;"));
    assert!(file.header("content-security-policy").starts_with("sandbox;"));
    app.sql("delete from project_members where (project_id, user_id) = ('{annex_documents}', '{viewer}')")
        .await;
    victor.get(&format!("{url}/download")).await.is(404);
}

#[tokio::test]
async fn a_file_can_be_50_mb_and_its_slow_reader_holds_no_connection() {
    let app = TestApp::start().await;
    let adi = app.sign_in("adi").await;
    adi.upload(UPLOAD, IN_ANNEX, "a", Vec::new()).await.is(422).says("empty");
    adi.upload(UPLOAD, IN_ANNEX, "a", vec![7; (50 << 20) + 1]).await.is(413).says("50 MB");
    let url = adi.upload(UPLOAD, IN_ANNEX, "a", vec![7; 50 << 20]).await.ok().location();
    let unread = adi.request(reqwest::Method::GET, &format!("{url}/download")).send().await.unwrap();
    let open = "select count(*) from pg_stat_activity
                where datname = current_database() and xact_start is not null and query like 'select bytes%'";
    assert_eq!(app.sql(open).await, "0");
    assert_eq!(unread.bytes().await.unwrap().len(), 50 << 20);
}

#[tokio::test]
async fn deleting_takes_no_version_that_was_not_seen_and_leaves_no_bytes() {
    let app = TestApp::start().await;
    let adi = app.sign_in("adi").await;
    let page = adi.get("/projects/documents/{annex_document}").await.says("with its 2 versions");
    adi.upload(ADD_VERSION, "id={annex_document}", "a.txt", b"third".to_vec()).await.ok();
    adi.submit(&page, "/api/documents/delete", "").await.is(409);
    adi.submit(&page, "/api/documents/rename", "name=Mine").await.is(409).says("Saved now: Brief.txt");
    let refused = adi.submit(&page, ADD_VERSION, "").await.is(422).says("Choose a file.");
    assert!(refused.body.contains("id=\"upload-dialog\" open"), "the dialog is closed");
    adi.post("/api/documents/delete", "id={annex_document}").await.ok();
    assert_eq!(app.sql("select count(*) from document_parts where bytes = 'third'").await, "0");
    let with_project = "delete from projects where id = '{annex_documents}';
                        select count(*) from documents where project_id = '{annex_documents}'";
    assert_eq!(app.sql_as("adi", with_project).await.unwrap(), "0");
}
