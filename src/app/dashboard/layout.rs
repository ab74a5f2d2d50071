//! A layout is an ordered list of widgets, and nothing else. So it can't grant anything.

use super::widget::Widget::{self, *};
use crate::access::{Dashboard, EffectiveUser};

/// Never empty: whoever does not get `People` gets `WhomToAsk`.
pub const EVERYTHING: &[Widget] = &[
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
    MyProjects,
    WhomToAsk,
];

const DAILY: &[Widget] = &[ReviewQueue, Tasks, Calls, Attendance];

/// The daily cards follow every layout. Only whom to ask comes later, since it is no work.
pub fn with_daily(layout: &[Widget]) -> Vec<Widget> {
    let mut widgets = [layout, DAILY].concat();
    widgets.sort_by_key(|widget| matches!(widget, WhomToAsk));
    widgets
}

pub fn of(user: &EffectiveUser) -> &'static [Widget] {
    let chosen = match user.custom_dashboard {
        // Their queue is the first of the daily cards.
        Dashboard::Default if user.role_label() == "regulator" => return &[],
        Dashboard::Default => by_role(user),
        custom => custom,
    };
    match chosen {
        Dashboard::Default | Dashboard::Admin => EVERYTHING,
        Dashboard::Manager => &[Approvals, OverBudget, Margin],
        Dashboard::Ops => &[CostsToFill, AtRisk],
        Dashboard::Finance => &[ToInvoice, Receivables, Overdue],
        Dashboard::Viewer => &[MyProjects, WhomToAsk],
    }
}

/// The label is the first role. Built-in roles come before the others, and no other can take their names.
fn by_role(user: &EffectiveUser) -> Dashboard {
    match user.role_label() {
        "manager" => Dashboard::Manager,
        "ops" => Dashboard::Ops,
        "finance" => Dashboard::Finance,
        "viewer" => Dashboard::Viewer,
        _ => Dashboard::Admin,
    }
}
