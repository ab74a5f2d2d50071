use crate::support::TestApp;

const COSTS: &str = "/api/jobs/costs";

#[tokio::test]
async fn a_cost_above_its_estimate_or_unplanned_needs_a_justification() {
    let app = TestApp::start().await;
    let ops = app.sign_in("ops").await;
    let page = ops.get("/job-orders/{active_job}").await.ok().says("At risk: 94.4%");
    ops.submit(&page, COSTS, "actual_2=2.600,01")
        .await
        .is(422)
        .says("above its estimate, so it needs a justification");
    ops.submit(&page, COSTS, "new_description_1=Taxi&new_actual_1=20")
        .await
        .is(422)
        .says("unplanned, so it needs");
    ops.submit(&page, COSTS, "new_actual_1=20&new_justification_1=J")
        .await
        .is(422)
        .says("what this cost was for");
    ops.submit(&page, COSTS, "actual_2=100&_complete=true").await.is(422).says("Fill this in first");

    let fields = "actual_2=2.600,01&justification_2=A second model&new_description_1=Taxi&new_actual_1=20&new_justification_1=Late";
    let saved = ops.proceed(&page, COSTS, fields).await.says("Over: 100.0%").says("Unplanned");
    let overtaken = ops.submit(&page, COSTS, "actual_2=&actual_3=1&new_description_1=Bus").await.is(409);
    let kept = overtaken.attributes("value");
    assert!(
        ["2600.01", "1", "Taxi", "Bus"].iter().all(|value| kept.contains(&(*value).to_owned())),
        "{kept:?}"
    );
    let done = ops
        .proceed(&saved, COSTS, "actual_3=0&description_4=&actual_4=&justification_4=&_complete=true")
        .await;
    done.says("Job completed.").says("Actual cost EUR 3,790.01").lacks("Taxi").lacks("Save and complete");
    assert_eq!(app.sql("select completed_on = (now() at time zone 'UTC')::date, updated_by = '{ops}' from job_orders where id = '{active_job}'").await, "t|t");
}

#[tokio::test]
async fn the_views_find_what_is_unfilled_at_risk_and_over_budget() {
    let app = TestApp::start().await;
    let ops = app.sign_in("ops").await;
    ops.get("/job-orders?view=to_fill").await.says("Newsroom survey").lacks("Mezzanine");
    ops.get("/job-orders?view=at_risk").await.says("Daylight study").says("Mezzanine").lacks("Newsroom");
    ops.get("/job-orders?view=over_budget").await.says("Mezzanine").lacks("Daylight");
    app.sql("update job_cost_lines set actual = 900000, justification = 'J' where job_id = '{marker_job}'")
        .await;
    ops.get("/job-orders?view=over_budget").await.says("Sound stage");
    ops.get("/job-orders?q=JO-13").await.says("Sound stage").lacks("Mezzanine");
    ops.get("/job-orders?q=tidewater&status=active&sort=customer")
        .await
        .says("Daylight")
        .lacks("Feasibility");
}

#[tokio::test]
async fn deleting_a_project_leaves_its_proformas_and_jobs_as_they_were() {
    let app = TestApp::start().await;
    app.sign_in("adi").await.post("/api/projects/delete", "id={annex_project}").await.ok();
    let finance = app.sign_in("finance").await;
    finance.get("/job-orders/{active_job}").await.ok().says("Library annex").lacks("href=\"/projects/0");
    finance.get("/proforma-jo/{pending_proforma}").await.ok().says("Library annex").lacks("by Adi");
    finance.get("/reports/pnl?view=project").await.says("Library annex");
}

#[tokio::test]
async fn the_database_refuses_what_the_guards_would() {
    let app = TestApp::start().await;
    let step = |job: &str, to: &str| {
        format!(
            "select move_job('{{{job}_job}}', (select version from job_orders where id = '{{{job}_job}}'), '{to}', 'R')"
        )
    };
    app.refuses_sql(&[
        ("viewer", "select 1 from job_orders union all select 1 from job_cost_lines"),
        ("owner", "select 1 from job_cost_lines where job_id = '{foreign_job}'"),
        ("owner", "update job_orders set status = 'closed' returning 1"),
        ("owner", "update job_revenue_lines set amount = 1 returning 1"),
        ("finance", "update job_cost_lines set actual = 0 where job_id = '{active_job}' returning 1"),
        ("finance", "insert into job_cost_lines (job_id, position, description) values ('{active_job}', 9, 'D'); select 1"),
        ("ops", "update job_cost_lines set actual = null where job_id = '{completed_job}' returning 1"),
        ("ops", "update job_cost_lines set estimate = 1e6 returning 1"),
        ("ops", "update job_cost_lines set description = 'D' where job_id = '{active_job}' returning 1"),
        ("ops", "delete from job_cost_lines where job_id = '{active_job}' returning 1"),
        ("finance", &step("filled", "completed")),
        ("ops", &step("active", "completed")),
        ("finance", "select redate_job(id, version, '2020-01-01') from job_orders where id = '{completed_job}'"),
        ("ops", "select redate_job(id, version, '2099-01-01') from job_orders where id = '{completed_job}'"),
        ("ops", &step("active", "cancelled")),
        ("ops", "select move_job('{filled_job}', 0, 'completed', null)"),
        ("owner", &step("completed", "invoiced")),
        ("owner", &step("completed", "closed")),
        ("owner", &step("cancelled", "active")),
        ("outsider", &step("active", "cancelled")),
    ])
    .await;
    let unjustified = app
        .sql_as("ops", "update job_cost_lines set actual = estimate + 1 where job_id = '{active_job}'")
        .await;
    assert!(unjustified.unwrap_err().to_string().contains("overrun_is_justified"));
}

#[tokio::test]
async fn operations_are_offered_no_step_that_is_anothers() {
    let app = TestApp::start().await;
    let ops = app.sign_in("ops").await;
    ops.get("/job-orders/{active_job}").await.ok().lacks("/api/jobs/cancel");
    ops.get("/proforma-jo").await.ok().lacks("/proforma-jo/new");
}
