//! The second wall alone: raw SQL as a person, with no guard.

use vantage::db::{Identity, Mode};

use crate::support::TestApp;

/// (who, statement). Each must fail, or return no row.
const REFUSED: &[(&str, &str)] = &[
    ("member", "select 1 from entries where id = '{studio_entry}'"),
    ("adi", "select 1 from entries where id = '{field_entry}'"),
    ("rian", "select 1 from entries where id = '{foreign_entry}'"),
    ("finance", "select 1 from entries"),
    ("adi", "select 1 from entry_comments where id = '{field_comment}'"),
    ("member", "select 1 from teams union all select 1 from team_members union all select 1 from imports"),
    ("adi", "select 1 from imports where id = '{field_batch}'"),
    ("adi", "select 1 from transfer_as_it_is('{transfer}') where entries > 0"),
    ("adi", "select 1 where seconds_between('2000-01-01', '2100-01-01') > 0"),
    ("adi", "select 1 from entry_totals where team_id = '{field_team}'"),
    ("member", "select 1 from entry_totals"),
    (
        "member",
        "select unnest(search_proformas('%', array['.'], 9) || search_job_orders('%', array['.'], 9))",
    ),
    ("ops", "select unnest(search_invoices('%', array['.'], 9) || search_payments('%', array['.'], 9))"),
    ("outsider", "select 1 from entry_totals where org_id = '{firm}'"),
    ("owner", "delete from entry_totals returning 1"),
    ("owner", "call rebuild_entry_totals(); select 1"),
    ("finance", "select 1 where latest_entry_date() is not null"),
    (
        "outsider",
        "select 1 from member_names('{{mei_line}}') union all select 1 from team_names('{{studio_team}}')",
    ),
    ("admin", "select 1 from transfers"),
    (
        "owner",
        "select 1 from uploads union all select 1 from upload_readings union all select 1 from upload_parts",
    ),
    (
        "manager",
        "insert into upload_parts (upload_id, number, bytes) values ('{adi_upload}', 9, ''); select 1",
    ),
    ("manager", "select 1 from match_upload('{adi_upload}', '{}', '{}', '{}') union all select 1"),
    ("adi", "insert into uploads (team_id, file_name) values ('{field_team}', 'f'); select 1"),
    ("adi", "select 1 from audit_log"),
    ("member", "select 1 from users where id <> '{member}'"),
    ("adi", "select 1 from users where id = '{ops}'"),
    ("owner", "select 1 from users where id = '{outsider}'"),
    ("member", "select 1 from member_directory()"),
    ("rian", "select 1 from credentials"),
    ("rian", "select 1 from sessions"),
    ("rian", "select credentials_of('adi@example.com', '')"),
    ("member", "select start_session('x', '{owner}', now())"),
    ("adi", "select 1 from find_people(null, null, null, null, 1)"),
    ("owner", "select set_super_admin('{owner}', true)"),
    ("owner", "update users set is_super_admin = true returning 1"),
    ("member", "update users set email = 'x@example.com' returning 1"),
    ("adi", "update users set name = 'N' where id = '{member}' returning 1"),
    (
        "member",
        "insert into overrides (org_id, user_id, permission, scope) values ('{firm}', '{member}', 'audit.view', 'all') returning 1",
    ),
    ("member", "select add_member('{firm}', '{outsider}', 'owner')"),
    ("rian", "select 1 from notices where user_id <> '{rian}'"),
    ("member", "update notices set read_at = now() returning 1"),
    ("member", "select notify('{firm}', '{{adi}}', 'tasks', '{member_task}', 'assigned'); select 1"),
    ("member", "select notice_letter(jsonb_build_object('user_id', '{adi}', 'org_id', '{firm}')); select 1"),
    ("member", "select 1 where notice_title('tasks', '{ops_task}') is not null"),
    ("rian", "delete from audit_log returning 1"),
    ("rian", "update audit_log set action = '' returning 1"),
    ("member", "update entries set seconds = 1 returning 1"),
    ("member", "delete from entries returning 1"),
    ("admin", "update entries set seconds = 1 where id = '{locked_entry}' returning 1"),
    ("admin", "delete from entries where id = '{locked_entry}' returning 1"),
    ("admin", "delete from imports where id = '{locked_batch}' returning 1"),
    ("owner", "update entries set transfer_id = null returning 1"),
    ("owner", "update entries set created_by = '{adi}' returning 1"),
    ("adi", "update entries set member_id = '{omar_line}' where id = '{mei_entry}' returning 1"),
    ("adi", "update entries set team_id = '{field_team}' where id = '{mei_entry}' returning 1"),
    (
        "adi",
        "insert into entries (team_id, member_id, date, seconds) values ('{studio_team}', '{omar_line}', now(), 1); select 1",
    ),
    (
        "adi",
        "insert into entries (team_id, member_id, import_id, date, seconds) values ('{studio_team}', '{mei_line}', '{studio_batch}', now(), 1); select 1",
    ),
    (
        "member",
        "insert into entries (team_id, member_id, date, seconds) values ('{studio_team}', '{mei_line}', now(), 1); select 1",
    ),
    ("member", "insert into entry_comments (entry_id, body) values ('{studio_entry}', 'B'); select 1"),
    (
        "member",
        "insert into entry_comments (entry_id, body, author_id) values ('{mei_entry}', 'B', '{adi}'); select 1",
    ),
    ("adi", "update entry_comments set body = 'B' returning 1"),
    ("adi", "update teams set owner_id = '{manager}'; select 1"),
    ("adi", "update team_members set team_id = '{field_team}' where id = '{mei_line}'; select 1"),
    ("owner", "delete from team_members returning 1"),
    (
        "adi",
        "insert into imports (team_id, file_name, format, row_count, seconds) values ('{field_team}', 'f', 'f', 0, 0); select 1",
    ),
    ("admin", "select mark_transferred('{{mei_entry}}', '{1}', current_date, current_date)"),
    ("admin", "select undo_transfer('{transfer}'); select 1"),
    ("outsider", "select undo_transfer('{transfer}'); select 1"),
];

#[tokio::test]
async fn the_database_refuses_what_the_guards_would() {
    TestApp::start().await.refuses_sql(REFUSED).await;
}

#[tokio::test]
async fn a_statement_with_no_where_touches_only_what_is_in_reach() {
    let app = TestApp::start().await;
    app.set_override("adi", "entries.edit", "all").await;
    let waiting =
        app.sql("select count(*) from entries where team_id = '{studio_team}' and transfer_id is null").await;
    let changed = app.sql_as(
        "adi",
        "with changed as (update entries set task = 'T' returning 1) select count(*) from changed",
    );
    assert_eq!(changed.await.unwrap(), waiting);
}

#[tokio::test]
async fn every_table_has_row_security_and_a_policy() {
    let unprotected = "
        select relname from pg_class c where relnamespace = 'public'::regnamespace and case relkind
            when 'r' then not relrowsecurity or not exists (select from pg_policy where polrelid = c.oid)
            when 'v' then not coalesce('security_invoker=true' = any (reloptions), false)
            else relkind in ('m', 'p', 'f') end";
    let app = TestApp::start().await;
    assert_eq!(app.sql(unprotected).await, "");
    app.sql("create table forgotten ()").await;
    assert_eq!(app.sql(unprotected).await, "forgotten");
}

/// So that a careless grant would still open nothing.
#[tokio::test]
async fn a_table_that_requests_have_no_grant_on_has_a_policy_that_lets_nobody_through() {
    let ajar = "select polrelid::regclass from pg_policy where pg_get_expr(polqual, polrelid) is distinct from 'false'
                and not has_any_column_privilege('vantage_app', polrelid, 'select, insert, update')";
    assert_eq!(TestApp::start().await.sql(ajar).await, "");
}

#[tokio::test]
async fn every_table_that_a_request_can_write_is_audited() {
    let unaudited = "
        select relname from pg_class c where relnamespace = 'public'::regnamespace and relkind = 'r'
          -- The working space of an upload, which is itself audited.
          and relname not in ('upload_readings', 'upload_parts', 'upload_rows', 'upload_problems')
          -- The bytes of a version, which is itself audited.
          and relname not in ('document_parts', 'script_parts', 'script_sections')
          and (has_any_column_privilege('vantage_app', oid, 'insert, update') or has_table_privilege('vantage_app', oid, 'delete'))
          and (select count(*) from pg_trigger where tgrelid = c.oid and tgfoid = 'audit_rows'::regproc) <> 3";
    assert_eq!(TestApp::start().await.sql(unaudited).await, "");
}

#[tokio::test]
async fn every_definer_function_has_a_fixed_search_path() {
    let loose = "select proname from pg_proc where pronamespace = 'public'::regnamespace and prosecdef
                 and not coalesce('search_path=public, pg_temp' = any (proconfig), false)";
    assert_eq!(TestApp::start().await.sql(loose).await, "");
}

#[tokio::test]
async fn with_no_identity_every_table_is_empty() {
    let app = TestApp::start().await;
    let readable =
        "select relname from pg_class where relnamespace = 'public'::regnamespace and relkind in ('r', 'v')
                    and has_any_column_privilege('vantage_app', oid, 'select')";
    for table in app.sql(readable).await.lines() {
        assert_eq!(
            app.sql(&format!("set role vantage_app; select count(*) from {table}")).await,
            "0",
            "{table}"
        );
    }
}

#[tokio::test]
async fn a_read_only_transaction_refuses_a_write_that_the_policies_allow() {
    let app = TestApp::start().await;
    let user_id = app.fill("{owner}").parse().unwrap();
    let identity =
        Identity { user_id, real_user_id: user_id, org_id: app.fill("{firm}").parse().ok(), view_id: None };
    let mut tx = app.db.begin(identity, Mode::ReadOnly).await.unwrap();
    let error = sqlx::query("update entries set task = 'T'").execute(&mut *tx).await.unwrap_err();
    assert_eq!(vantage::error::AppError::from(error), vantage::error::AppError::look_only());
}

#[tokio::test]
async fn a_page_leaves_no_transaction_open_however_it_ends() {
    let app = TestApp::start().await;
    let (adi, stranger) = (app.sign_in("adi").await, app.stranger());
    stranger.set_cookie("vantage_session", "AAAAAAAAAAAAAAAAAAAAAA");
    let open =
        "select count(*) from pg_stat_activity where datname = current_database() and state like 'idle in%'";
    for (client, path, status) in [
        (&adi, "/entries", 200),
        (&adi, "/audit", 403),
        (&adi, "/tasks?sort=newest&after=_nonsense_{adi_task}", 422),
        (&stranger, "/sign-in", 200),
    ] {
        client.get(path).await.is(status);
        app.until(open, "0").await;
    }
}

#[tokio::test]
async fn what_a_page_remembers_of_its_grants_is_not_anothers_and_is_not_kept_for_a_write() {
    let app = TestApp::start().await;
    app.sql("select start_session('s', '{owner}', now() + '1 day')").await;
    let member = "select act_as('{member}', '{firm}')";
    let scope_after = async |mode: &str, step: &str| {
        let steps = format!(
            "begin {mode}; select resolve_session('s', null); {step}; select scope_of('entries.view')"
        );
        app.sql(&steps).await.rsplit('\n').next().unwrap().to_owned()
    };
    assert_eq!(scope_after("read only", "select").await, "all");
    assert_eq!(scope_after("read only", member).await, "own");
    let narrow = "insert into overrides values ('{firm}', '{owner}', 'entries.view', 'team')";
    assert_eq!(scope_after("read write", narrow).await, "team");
}
