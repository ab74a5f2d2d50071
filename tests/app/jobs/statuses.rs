//! Random steps by random people, against a small model of who may take which step when.

use proptest::{prelude::*, strategy::ValueTree, test_runner::TestRunner};

use crate::support::TestApp;

const PEOPLE: [&str; 3] = ["finance", "manager", "ops"];

/// Each action, who may take it, from which statuses, and to which. A job's status follows its proforma's.
const STEPS: [(&str, &[&str], &[&str], &str); 9] = [
    ("proformas/update", &["finance", "manager"], &["draft", "rejected"], "draft"),
    ("proformas/submit", &["finance", "manager"], &["draft", "rejected"], "pending"),
    ("proformas/withdraw", &["finance", "manager"], &["pending"], "draft"),
    ("proformas/reject", &["manager"], &["pending"], "rejected"),
    ("proformas/approve", &["manager"], &["pending"], "active"),
    ("jobs/complete", &["manager", "ops"], &["active"], "completed"),
    ("jobs/reopen", &["manager", "ops"], &["completed"], "active"),
    ("jobs/cancel", &["manager"], &["active", "completed"], "cancelled"),
    ("jobs/close", &["finance"], &["invoiced"], "closed"),
];

#[tokio::test]
async fn a_status_changes_exactly_when_the_model_allows_it() {
    let app = TestApp::start().await;
    let clients = [app.sign_in(PEOPLE[0]).await, app.sign_in(PEOPLE[1]).await, app.sign_in(PEOPLE[2]).await];
    let (walks, mut runner) =
        (prop::collection::vec((0..PEOPLE.len(), 0..5_usize), 30), TestRunner::deterministic());
    let mut reached = std::collections::BTreeSet::new();
    for _ in 0..8 {
        let fields =
            "customer_id={harbor_customer}&description=D&reason=R&revenue_description_1=R&revenue_price_1=5";
        let page = clients[0].post("/api/proformas/create", fields).await.ok().location();
        let proforma = page.rsplit('/').next().unwrap();
        let now = format!(
            "select coalesce(j.status::text, p.status::text), p.version, j.id, j.version
             from proformas p left join job_orders j on j.proforma_id = p.id where p.id = '{proforma}'"
        );
        let (mut model, mut state) = ("draft", app.sql(&now).await);
        for (person, step) in walks.new_tree(&mut runner).unwrap().current() {
            let [_, proforma_version, job, job_version] = state.split('|').collect::<Vec<_>>()[..] else {
                panic!("{state}")
            };
            let (action, people, from, to) = STEPS[if job.is_empty() { step } else { step + 4 }];
            let (id, version) =
                if action.starts_with("jobs") { (job, job_version) } else { (proforma, proforma_version) };
            let answer = clients[person]
                .post(&format!("/api/{action}"), &format!("id={id}&version={version}&{fields}"))
                .await;
            let is_allowed = people.contains(&PEOPLE[person]) && from.contains(&model);
            assert_eq!(
                answer.status,
                if is_allowed { 200 } else { 403 },
                "{} {action} from {model}",
                PEOPLE[person]
            );
            model = if is_allowed { to } else { model };
            state = app.sql(&now).await;
            assert!(state.starts_with(model), "{state} is not {model}");
            reached.insert(model);
        }
    }
    assert_eq!(reached.len(), 6, "the walks reached only {reached:?}");
}
