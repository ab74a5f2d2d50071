//! A job's cost lines, and reading their form.

use crate::{
    input::{Field, Reader, parse},
    money::{Currency, Decimal},
};

pub const MAX_LINES: usize = 200;

#[derive(Clone, Copy)]
pub struct CostFields {
    pub description: Field,
    pub actual: Field,
    pub justification: Field,
}

/// Numbered by the line's position.
pub const SAVED: CostFields = CostFields {
    description: Field::new("description", "Description"),
    actual: Field::new("actual", "Actual").up_to(40),
    justification: Field::new("justification", "Justification").up_to(1000),
};

/// Numbered from 1. They get their positions when they are saved, so two people's never collide.
pub const NEW: CostFields = CostFields {
    description: Field::new("new_description", "Unplanned cost"),
    actual: Field::new("new_actual", "Amount of unplanned cost").up_to(40),
    justification: Field::new("new_justification", "Justification of unplanned cost").up_to(1000),
};

#[derive(Clone, Default, PartialEq)]
pub struct CostLine {
    pub position: usize,
    pub description: String,
    /// `None` for an unplanned line.
    pub estimate: Option<Decimal>,
    pub actual: Option<Decimal>,
    pub justification: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum BudgetStatus {
    Unfilled,
    Within,
    /// Above 90% of the estimate.
    AtRisk,
    Over,
}

impl CostLine {
    pub fn budget_status(&self) -> BudgetStatus {
        let estimate = self.estimate.unwrap_or_default();
        match self.actual {
            None => BudgetStatus::Unfilled,
            Some(actual) if actual > estimate => BudgetStatus::Over,
            Some(actual) if actual > estimate * Decimal::new(9, 1) => BudgetStatus::AtRisk,
            Some(_) => BudgetStatus::Within,
        }
    }
}

/// Which actual costs a form may not leave empty.
#[derive(Clone, Copy)]
pub enum Required {
    Nothing,
    /// On a completed job. A change order's costs may still be to come.
    WhatIsFilled,
    Everything,
}

/// All of the job's lines as the form leaves them. A row that was not sent stays, and an unplanned one that
/// was emptied goes.
pub fn read(f: &mut Reader, saved: &[CostLine], currency: Currency, required: Required) -> Vec<CostLine> {
    let is_required = |line: &CostLine| match required {
        Required::Nothing => false,
        Required::WhatIsFilled => line.actual.is_some() || line.estimate.is_none(),
        Required::Everything => true,
    };
    let mut lines: Vec<CostLine> = saved
        .iter()
        .filter_map(|line| {
            f.in_row(line.position, |f| read_line(f, SAVED, line.clone(), currency, is_required(line)))
        })
        .collect();
    let added =
        f.rows(&[NEW.description, NEW.actual, NEW.justification], MAX_LINES.saturating_sub(saved.len()));
    let free = (1..=MAX_LINES).filter(|position| saved.iter().all(|line| line.position != *position));
    for (row, position) in added.into_iter().flatten().zip(free) {
        let blank = CostLine { position, ..CostLine::default() };
        let is_required = is_required(&blank);
        lines.extend(f.in_row(row, |f| read_line(f, NEW, blank, currency, is_required)));
    }
    lines
}

fn read_line(
    f: &mut Reader,
    fields: CostFields,
    mut line: CostLine,
    currency: Currency,
    is_required: bool,
) -> Option<CostLine> {
    line.actual = f.or_saved(fields.actual, line.actual, |f, field| f.optional(field, currency.parse()));
    line.justification =
        f.or_saved(fields.justification, line.justification, |f, field| f.optional(field, parse::line));
    if line.estimate.is_none() {
        line.description = f.or_saved(fields.description, line.description, |f, field| {
            f.optional(field, parse::line).unwrap_or_default()
        });
        if line.description.is_empty() && line.actual.is_none() && line.justification.is_none() {
            return None;
        } else if line.description.is_empty() {
            f.reject(fields.description, "Say what this cost was for.");
        }
    }
    match line.budget_status() {
        BudgetStatus::Unfilled if is_required => {
            f.reject(fields.actual, "Fill this in first, with 0 if it did not arise.")
        }
        BudgetStatus::Over if line.justification.is_none() => {
            let cause = if line.estimate.is_some() { "above its estimate" } else { "unplanned" };
            f.reject(fields.justification, format!("This cost is {cause}, so it needs a justification."));
        }
        _ => {}
    }
    Some(line)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_line_is_at_risk_above_ninety_percent_and_over_above_a_hundred() {
        let line = |cents| CostLine {
            estimate: Some(100.into()),
            actual: Some(Decimal::new(cents, 2)),
            ..CostLine::default()
        };
        let statuses = [9_000, 9_001, 10_000, 10_001].map(|cents| line(cents).budget_status());
        assert_eq!(
            statuses,
            [BudgetStatus::Within, BudgetStatus::AtRisk, BudgetStatus::AtRisk, BudgetStatus::Over]
        );
    }
}
