//! From a transferred hour to an invoice, and the month's end. Fixed dates lie in March 2021, where the demo has
//! nothing.

mod drafts;
mod month_end;
mod profit;
mod property;
mod secrecy;

use serde_json::Value;

use crate::support::{Answer, Client, TestApp};

const MARCH: &str = "from=2021-03-01&to=2021-03-31";

/// The demo with no rates, and a customer with two projects.
struct Firm<'a> {
    app: &'a TestApp,
    owner: Client<'a>,
    finance: Client<'a>,
    customer: String,
    bridge: String,
    tunnel: String,
}

fn id_of(answer: Answer) -> String {
    let location = answer.ok().location();
    location[location.len() - 36..].to_owned()
}

impl<'a> Firm<'a> {
    async fn of(app: &'a TestApp) -> Self {
        app.sql("delete from billing_rates; delete from cost_rates; update tax_rates set is_default = false")
            .await;
        let (owner, finance) = (app.sign_in("owner").await, app.sign_in("finance").await);
        let customer = id_of(owner.post("/api/customers/create", "name=Acme").await);
        let project = async |name: &str| {
            id_of(owner.post("/api/projects/create", &format!("name={name}&customer_id={customer}")).await)
        };
        let (bridge, tunnel) = (project("Bridge").await, project("Tunnel").await);
        Self { app, owner, finance, customer, bridge, tunnel }
    }

    /// An entry of Mei's, unless `more` says otherwise.
    async fn entry(&self, day: u32, duration: &str, project: &str, more: &str) -> String {
        let line = if more.contains("member_id") { "" } else { "member_id={mei_line}&" };
        let fields = format!("{line}date=2021-03-{day:02}&duration={duration}&project_id={project}&{more}");
        self.owner.post("/api/entries/create", &fields).await.ok();
        self.app.sql("select id from entries where date < '2022-01-01' order by id desc limit 1").await
    }

    async fn transfer(&self) {
        let page = self.owner.get(&format!("/transfer?{MARCH}")).await;
        self.owner.submit(&page, "/api/transfers/mark", "").await.is(303);
    }

    async fn rate(&self, fields: &str) {
        self.finance.post("/api/rates/set", fields).await.ok();
    }

    async fn try_draft(&self, more: &str) -> Answer {
        self.finance
            .post("/api/billing/draft", &format!("customer_id={}&{MARCH}&{more}", self.customer))
            .await
    }

    async fn draft(&self, more: &str) -> String {
        id_of(self.try_draft(more).await)
    }

    async fn on_invoice(&self, step: &str, id: &str) -> Answer {
        self.finance.post(&format!("/api/invoices/{step}"), &format!("id={id}&reason=R")).await
    }

    async fn invoice(&self, id: &str) -> Value {
        self.finance.get(&format!("/api/v1/invoices/{id}")).await.ok().json()
    }

    /// Such as `Bridge 1.5 × 100.00`.
    async fn lines(&self, id: &str) -> Vec<String> {
        let text = |line: &Value, key: &str| line[key].as_str().unwrap().to_owned();
        let line = |line| {
            format!("{} {} × {}", text(line, "description"), text(line, "quantity"), text(line, "unit_price"))
        };
        self.invoice(id).await["lines"].as_array().unwrap().iter().map(line).collect()
    }
}
