use leptos::prelude::Children;

use crate::{
    access::{Acting, areas::Area},
    admin::{audit, users},
    error::Result,
    jobs::{invoices, orders, proformas, results},
    review::scripts,
    work::{attendance, calls, projects, tasks},
};

#[derive(Clone, Copy)]
pub enum Widget {
    People,
    AccessChanges,
    Approvals,
    OverBudget,
    Margin,
    CostsToFill,
    AtRisk,
    ToInvoice,
    Receivables,
    Overdue,
    ReviewQueue,
    MyProjects,
    WhomToAsk,
    Tasks,
    Calls,
    Attendance,
}

impl Widget {
    /// Each checks its own permission. Without it, it runs no query and draws nothing.
    pub async fn cards(self, tx: &mut Acting, areas: &[Area]) -> Result<Vec<Children>> {
        match self {
            Self::People => users::cards::people(tx).await,
            Self::AccessChanges => audit::cards::access_changes(tx, areas).await,
            Self::Approvals => proformas::cards::approvals(tx).await,
            Self::OverBudget => orders::cards::over_budget(tx).await,
            Self::Margin => results::cards::margin(tx).await,
            Self::CostsToFill => orders::cards::costs_to_fill(tx).await,
            Self::AtRisk => orders::cards::at_risk(tx).await,
            Self::ToInvoice => invoices::cards::to_invoice(tx).await,
            Self::Receivables => invoices::cards::receivables(tx).await,
            Self::Overdue => invoices::cards::overdue(tx).await,
            Self::ReviewQueue => scripts::cards::queue(tx).await,
            Self::MyProjects => projects::cards::mine(tx).await,
            Self::WhomToAsk => users::cards::whom_to_ask(tx).await,
            Self::Tasks => tasks::cards::mine(tx).await,
            Self::Calls => calls::cards::today(tx).await,
            Self::Attendance => attendance::cards::mine(tx).await,
        }
    }
}
