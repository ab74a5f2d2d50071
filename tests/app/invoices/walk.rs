//! Random steps on the invoices of one job, each checked against a model.

use std::collections::BTreeSet;

use proptest::{
    prelude::Rng,
    test_runner::{RngAlgorithm, TestRng},
};

use super::{job_status, part, read};
use crate::support::TestApp;

/// Amounts are in quarters of the job's revenue.
const QUARTER: usize = 4800;

struct Model {
    id: String,
    status: &'static str,
    total: usize,
    /// Those that stand.
    payments: Vec<usize>,
}

impl Model {
    fn paid(&self) -> usize {
        self.payments.iter().sum()
    }

    /// Takes the step if the rules allow it. `left` is what the job has left to invoice.
    fn take(&mut self, step: &str, amount: usize, left: usize) -> bool {
        match (step, self.status) {
            ("update", "draft") if amount <= left + self.total => self.total = amount,
            ("issue", "draft") => self.status = "sent",
            ("delete", "draft") => self.status = "",
            ("void", "sent") if self.payments.is_empty() => self.status = "void",
            ("pay", "sent") if self.paid() + amount <= self.total => {
                self.payments.push(amount);
                self.status = if self.paid() == self.total { "paid" } else { "sent" };
            }
            ("reverse", _) if self.payments.pop().is_some() => self.status = "sent",
            _ => return false,
        }
        true
    }
}

fn sum(invoices: &[Model], statuses: &[&str]) -> usize {
    invoices.iter().filter(|invoice| statuses.contains(&invoice.status)).map(|invoice| invoice.total).sum()
}

#[tokio::test]
async fn every_status_change_follows_the_model() {
    let app = TestApp::start().await;
    let finance = app.sign_in("finance").await;
    let mut random = TestRng::from_seed(RngAlgorithm::ChaCha, &[7; 32]);
    let mut below = |bound: usize| random.next_u32() as usize % bound;
    let (mut invoices, mut seen) = (Vec::<Model>::new(), BTreeSet::new());
    for turn in 0..250 {
        let steps = ["create", "update", "issue", "delete", "void", "pay", "pay", "reverse"];
        let step = if invoices.is_empty() { "create" } else { steps[below(steps.len())] };
        let (amount, left) = (1 + below(2), 4 - sum(&invoices, &["draft", "sent", "paid"]));
        let fields = format!("{}&amount={}&reason=R", part(amount * QUARTER), amount * QUARTER);
        if step == "create" {
            let answer =
                finance.post("/api/invoices/create", &format!("job_id={{completed_job}}&{fields}")).await;
            assert_eq!(answer.status == 200, amount <= left, "turn {turn}: {}", answer.body);
            if amount <= left {
                let id = answer.location().replace("/invoices/", "");
                invoices.push(Model { id, status: "draft", total: amount, payments: Vec::new() });
            }
            continue;
        }
        let index = below(invoices.len());
        let invoice = &mut invoices[index];
        let answer = if step == "reverse" {
            let latest = format!(
                "select id from payments where invoice_id = '{}' order by reversed_at is null desc, id desc limit 1",
                invoice.id
            );
            finance.post("/api/payments/reverse", &format!("id={}&{fields}", app.sql(&latest).await)).await
        } else {
            finance.post(&format!("/api/invoices/{step}"), &format!("id={}&{fields}", invoice.id)).await
        };
        let was = invoice.status;
        let expected: &[u16] = if invoice.take(step, amount, left) { &[200] } else { &[403, 404, 422] };
        assert!(expected.contains(&answer.status), "turn {turn}: {step} a {was} invoice: {}", answer.body);
        let state = match invoice.status {
            "" => String::new(),
            status => format!("{status}|{}|{}", invoice.total * QUARTER, invoice.paid() * QUARTER),
        };
        assert_eq!(
            read(&app, &invoice.id, "status, total::integer, paid::integer").await,
            state,
            "turn {turn}"
        );
        seen.extend((was != invoice.status).then_some((was, invoice.status)));
        // A void one stays until it has refused a step.
        if invoice.status.is_empty() || was == "void" {
            invoices.remove(index);
        }
        let job = if sum(&invoices, &["sent", "paid"]) == 4 { "invoiced" } else { "completed" };
        assert_eq!(job_status(&app).await, job, "turn {turn}");
    }
    let changes = [("draft", ""), ("draft", "sent"), ("paid", "sent"), ("sent", "paid"), ("sent", "void")];
    assert_eq!(seen, changes.into(), "the walk must make every change");
}
