use super::Script;
use crate::model::rules::holdings::Id;

const LINE: &str = "position=1&description=L&quantity=1&unit_price=100&amount=100";

/// A job's status, and that of its invoice.
const JOBS: [(&str, &str); 7] = [
    ("active", ""),
    ("completed", "draft"),
    ("invoiced", "sent"),
    ("completed", ""),
    ("closed", "sent"),
    ("active", ""),
    ("completed", "draft"),
];

impl Script<'_> {
    fn proforma(&mut self, about: &str, status: &str) -> Id {
        let proforma =
            self.row("proformas", &format!("{about}&description=D&number=90#&status={status}&created_by=?"));
        for table in ["proforma_revenue_lines", "proforma_cost_lines"] {
            self.part(table, &format!("proforma_id={proforma}&{LINE}"));
        }
        if status == "rejected" {
            let submitter = self.anyone();
            self.part(
                "proforma_rejections",
                &format!("proforma_id={proforma}&reason=R&submitted_by={submitter}"),
            );
        }
        proforma
    }

    /// The locked months lie far from the days that steps choose.
    pub(super) fn rates(&mut self, projects: &[Id]) {
        let price = "start_date=2001-01-01&amount=5&currency=USD&decimals=2";
        for person in self.people.clone().into_iter().take(3) {
            self.row("billing_rates", &format!("user_id={person}&{price}"));
            self.row("cost_rates", &format!("user_id={person}&{price}"));
        }
        for project in projects.iter().take(3) {
            self.part("project_terms", &format!("project_id={project}&currency=USD&decimals=2"));
        }
        self.row("month_locks", "month=1990-01-01&locked_by=?");
        self.row("month_locks", "month=1990-02-01&locked_by=?");
    }

    pub(super) fn jobs(&mut self, size: usize) {
        self.row("invoice_settings", "address=A");
        for _ in 0..size.min(3) {
            self.row("tax_rates", "name=Rate #&rate=5");
            let customer = self.row("customers", "name=Customer #&created_by=?");
            self.row("customer_contacts", &format!("customer_id={customer}&name=N"));
            let about = format!("customer_id={customer}&currency=USD&decimals=2");
            for status in ["draft", "pending", "rejected", "pending"] {
                self.proforma(&about, status);
            }
            let repeated = self.invoice(&format!("{about}&status=sent"), "");
            self.row(
                "recurring_invoices",
                &format!("invoice_id={repeated}&period=month&starts_on=2099-01-01"),
            );
            self.row("invoice_follow_ups", &format!("invoice_id={repeated}&kind=note&message=M"));
            let ids = format!(
                "invoice_id={repeated}&entry_id={repeated}&person_id={repeated}&project_id={repeated}"
            );
            let hour =
                "date=2001-01-01&person=P&project=P&seconds=1&billed_seconds=1&rate=5&rate_source=person";
            self.part("invoice_hours", &format!("{ids}&{hour}"));
            let overpaid = self.invoice(&format!("{about}&status=paid&is_overpaid=true"), "");
            self.row("payments", &format!("invoice_id={overpaid}&amount=150&paid_on=2026-01-06"));
            for (status, invoice) in JOBS {
                let proforma = self.proforma(&about, "approved");
                let completed = if status == "active" { "" } else { "2026-01-05" };
                let state = format!("status={status}&completed_on={completed}&description=D&number=90#");
                let job = self.row("job_orders", &format!("{about}&proforma_id={proforma}&{state}"));
                self.part("job_revenue_lines", &format!("job_id={job}&{LINE}"));
                self.part(
                    "job_cost_lines",
                    &format!("job_id={job}&position=1&description=L&estimate=100&actual=5"),
                );
                if status == "active" {
                    self.part(
                        "job_cost_lines",
                        &format!("job_id={job}&position=2&description=Unplanned&actual=5&justification=J"),
                    );
                }
                if status == "closed" {
                    self.part("job_reductions", &format!("job_id={job}&kind=discounts&amount=1"));
                }
                if !invoice.is_empty() {
                    self.invoice(&format!("{about}&job_id={job}&job_number=1&status={invoice}"), status);
                }
            }
        }
    }

    fn invoice(&mut self, about: &str, job_status: &str) -> Id {
        let issued = "number=N-#&issued_on=2026-01-05&due_on=2026-02-05&seller_name=S&buyer_name=B";
        let invoice =
            self.row("invoices", &format!("{about}&{}", if job_status == "completed" { "" } else { issued }));
        self.part("invoice_lines", &format!("invoice_id={invoice}&{LINE}"));
        if job_status == "closed" {
            self.row("payments", &format!("invoice_id={invoice}&amount=1&paid_on=2026-01-06"));
        }
        invoice
    }

    pub(super) fn scripts(&mut self, size: usize) {
        for turn in 0..4 * size {
            if turn < size {
                self.row("glossary_terms", "kind=word&text=term#&category=C&severity=low");
            }
            let assignee = self.dice.maybe(85, &self.people);
            let status = match (turn % 4, assignee.is_empty()) {
                (3, _) => "approved",
                (_, true) => "draft",
                (_, false) => "in_review",
            };
            let script = self.row(
                "scripts",
                &format!("title=S&created_by=?&assignee_id={assignee}&status={status}&latest=1"),
            );
            if status == "in_review" && turn % 2 == 0 {
                self.row("tasks", &format!("title=Review&script_id={script}&assignee_id={assignee}"));
            }
            let of = format!("script_id={script}&number=1");
            let version =
                self.row("script_versions", &format!("{of}&file_name=f&size=4&format=text&uploaded_by=?"));
            self.part("script_parts", &format!("version_id={version}&number=0&bytes=word"));
            self.part(
                "script_sections",
                &format!("version_id={version}&number=1&start=0&first_line=1&body=word"),
            );
            self.row("script_decisions", &format!("{of}&status=approved&decided_by=?"));
            self.row("analyses", &format!("{of}&terms=1&findings=1&analyzed_by=?"));
            let found = "line=1&excerpt=word&category=C&severity=low";
            let finding = self.row("findings", &format!("{of}&start=0&stop=4&term=word&{found}"));
            if turn % 3 == 0 {
                let about = format!("script_id={script}&finding_id={finding}");
                self.row("finding_overrides", &format!("{about}&kind=dismissed&reason=R&created_by=?"));
            }
            let report =
                self.row("review_reports", &format!("{of}&title=S&file_name=f&warnings={{}}&generated_by=?"));
            self.part(
                "review_report_findings",
                &format!("report_id={report}&position=1&{found}&counts=true&overrides=[]"),
            );
        }
    }
}
