use super::{blank, stretch};
use crate::support::TestApp;

/// Statuses for one's own row, a direct report's and a stranger's, as an executive, a manager and a super admin.
type Grid = [[u16; 3]; 3];

const SEEN: Grid = [[200, 404, 404], [200, 200, 404], [200, 200, 200]];
const OWN: Grid = [[200, 404, 404], [200, 403, 404], [200, 403, 403]];
const DECIDED: Grid = [[403, 403, 403], [403, 200, 404], [403, 200, 200]];
const EDITED: Grid = [[403, 403, 403], [403, 403, 403], [200, 200, 200]];

/// Each action as a request and as raw SQL, which returns a row if it gets through.
const ACTIONS: &[(&str, &str, Grid)] = &[
    ("GET /attendance?user_id=PERSON", "select 1 from attendance_people() where user_id = 'PERSON'", SEEN),
    ("GET /attendance/stretches/STRETCH", "select 1 from attendance where id = 'STRETCH'", SEEN),
    (
        "POST /api/attendance/corrections/request stretch_id=STRETCH&TIMES&reason=R",
        "insert into attendance_corrections (stretch_id, started_at, ended_at, reason) values ('STRETCH', SPAN, 'R'); select 1",
        OWN,
    ),
    (
        "POST /api/attendance/corrections/withdraw id=CORRECTION",
        "update attendance_corrections set status = 'withdrawn' where id = 'CORRECTION' returning 1",
        OWN,
    ),
    (
        "POST /api/attendance/corrections/approve id=CORRECTION",
        "select 1 from decide_correction('CORRECTION', true)",
        DECIDED,
    ),
    (
        "POST /api/attendance/corrections/reject id=CORRECTION",
        "select 1 from decide_correction('CORRECTION', false)",
        DECIDED,
    ),
    (
        "POST /api/attendance/create user_id=PERSON&TIMES",
        "insert into attendance (user_id, started_at, ended_at) values ('PERSON', SPAN); select 1",
        EDITED,
    ),
    (
        "POST /api/attendance/update id=STRETCH&TIMES",
        "update attendance set (started_at, ended_at) = (SPAN) where id = 'STRETCH' returning 1",
        EDITED,
    ),
    (
        "POST /api/attendance/delete id=STRETCH",
        "delete from attendance where id = 'STRETCH' returning 1",
        EDITED,
    ),
];

/// Leaves this person with one stretch and one waiting correction, and names them in `texts`.
async fn about(app: &TestApp, person: &str, texts: [&str; 2]) -> [String; 2] {
    app.sql("delete from attendance_corrections; delete from attendance").await;
    let id = stretch(app, person, "'2020-01-06 09:00Z'", "'2020-01-06 12:00Z'").await;
    let correction = format!(
        "insert into attendance_corrections (org_id, user_id, started_at, ended_at, reason)
         values ('{{firm}}', '{{{person}}}', '2020-01-07 09:00Z', '2020-01-07 12:00Z', 'R') returning id"
    );
    let correction = app.sql(&correction).await;
    texts.map(|text| {
        text.replace("PERSON", &format!("{{{person}}}"))
            .replace("STRETCH", &id)
            .replace("CORRECTION", &correction)
            .replace("TIMES", "started_at=2020-01-08T09:00&ended_at=2020-01-08T12:00")
            .replace("SPAN", "'2020-01-08 09:00Z', '2020-01-08 12:00Z'")
    })
}

async fn gets_through(app: &TestApp, account: &str, statement: &str) -> bool {
    match app.sql_as(account, statement).await {
        Ok(rows) => !rows.is_empty(),
        Err(error) => {
            let code = error.as_database_error().and_then(|error| error.code()).unwrap_or_default();
            assert!(["42501", "VT403", "VT404"].contains(&&*code), "{statement} failed by accident: {error}");
            false
        }
    }
}

async fn check_grid(has_row_security: bool) {
    let app = blank().await;
    app.sql(
        "update memberships set reports_to = '{executive}' where user_id = '{finance}';
             update memberships set reports_to = '{rian}' where user_id = '{admin}'",
    )
    .await;
    if !has_row_security {
        app.disable_row_security().await;
    }
    for (role, (account, report)) in
        [("executive", "finance"), ("adi", "member"), ("rian", "admin")].into_iter().enumerate()
    {
        let client = app.sign_in(account).await;
        for (request, statement, grid) in ACTIONS {
            for (person, status) in [account, report, "ops"].into_iter().zip(grid[role]) {
                let [request, statement] = about(&app, person, [request, statement]).await;
                if has_row_security {
                    assert_eq!(
                        gets_through(&app, account, &statement).await,
                        status == 200,
                        "{account} on {person}: {statement}"
                    );
                }
                assert_eq!(client.send(&request).await.status, status, "{account} on {person}: {request}");
            }
        }
    }
}

#[tokio::test]
async fn each_role_does_what_its_scope_allows_by_request_and_by_sql() {
    check_grid(true).await;
}

#[tokio::test]
async fn each_role_does_the_same_with_the_first_wall_alone() {
    check_grid(false).await;
}

#[tokio::test]
async fn the_database_refuses_what_no_request_can_ask() {
    let app = TestApp::start().await;
    app.set_override("manager", "attendance.edit", "all").await;
    app.set_override("manager", "attendance.approve", "all").await;
    for (account, statement) in [
        ("viewer", "select 1 from check_in()"),
        ("viewer", "select check_out()"),
        (
            "viewer",
            "insert into attendance_corrections (started_at, ended_at, reason) values ('2020-01-06', '2020-01-07', 'R'); select 1",
        ),
        ("adi", "select 1 from attendance_corrections where id = '{ops_correction}'"),
        ("rian", "select 1 from attendance where id = '{outsider_stretch}'"),
        ("rian", "select 1 from decide_correction('{outsider_correction}', true)"),
        (
            "member",
            "update attendance_corrections set status = 'approved' where id = '{member_correction}' returning 1",
        ),
        (
            "member",
            "update attendance_corrections set status = 'withdrawn' where status = 'approved' returning 1",
        ),
        ("member", "update attendance_corrections set reason = 'R' returning 1"),
        ("owner", "delete from attendance_corrections returning 1"),
        ("owner", "update attendance set checked_in_at = now() returning 1"),
        ("owner", "update attendance set user_id = '{viewer}' returning 1"),
        ("owner", "update attendance set ended_at = null where id = '{member_stretch}' returning 1"),
        ("owner", "insert into attendance (user_id, started_at) values ('{member}', now()); select 1"),
        // Neither permission reaches further than `attendance.view`.
        ("manager", "select 1 from decide_correction('{member_correction}', true)"),
        (
            "manager",
            "insert into attendance (user_id, started_at, ended_at) values ('{member}', '2020-01-06', '2020-01-07'); select 1",
        ),
    ] {
        assert!(!gets_through(&app, account, statement).await, "{account} got through: {statement}");
    }
}

#[tokio::test]
async fn only_an_editor_is_offered_a_stretchs_form() {
    let app = TestApp::start().await;
    for (account, is_offered) in [("admin", true), ("adi", false), ("member", false)] {
        let page = app.sign_in(account).await.get("/attendance/stretches/{member_stretch}").await.ok();
        assert_eq!(page.main().contains("/api/attendance/update"), is_offered, "{account}");
    }
}
