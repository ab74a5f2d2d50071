//! A job's cost lines, and reading their form.

use crate::{
    input::{Field, Reader, parse},
    money::{Currency, Decimal},
};

pub const DESCRIPTION: Field = Field::new("description", "Description");
pub const ACTUAL: Field = Field::new("actual", "Actual").up_to(40);
pub const JUSTIFICATION: Field = Field::new("justification", "Justification").up_to(1000);
pub const MAX_LINES: usize = 200;

#[derive(Clone, Default, PartialEq, sqlx::FromRow)]
pub struct CostLine {
    #[sqlx(try_from = "i32")]
    pub position: usize,
    pub description: String,
    /// `None` for an unplanned line.
    pub estimate: Option<Decimal>,
    pub actual: Option<Decimal>,
    pub justification: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Standing {
    Unfilled,
    Within,
    /// Above 90% of the estimate.
    AtRisk,
    Over,
}

impl CostLine {
    pub fn standing(&self) -> Standing {
        let estimate = self.estimate.unwrap_or_default();
        match self.actual {
            None => Standing::Unfilled,
            Some(actual) if actual > estimate => Standing::Over,
            Some(actual) if actual > estimate * Decimal::new(9, 1) => Standing::AtRisk,
            Some(_) => Standing::Within,
        }
    }
}

/// All of the job's lines as the form leaves them. A row that was not sent stays, and an unplanned one that
/// was emptied goes.
pub fn read(f: &mut Reader, saved: &[CostLine], currency: Currency, is_complete: bool) -> Vec<CostLine> {
    let added = f.rows(&[DESCRIPTION, ACTUAL, JUSTIFICATION], MAX_LINES).unwrap_or_default().into_iter();
    let added = added.filter(|row| saved.iter().all(|line| line.position != *row));
    let lines =
        saved.iter().cloned().chain(added.map(|position| CostLine { position, ..CostLine::default() }));
    lines.filter_map(|line| f.in_row(line.position, |f| read_line(f, line, currency, is_complete))).collect()
}

fn read_line(f: &mut Reader, mut line: CostLine, currency: Currency, is_complete: bool) -> Option<CostLine> {
    line.actual = f.or_saved(ACTUAL, line.actual, |f, field| f.optional(field, currency.parse()));
    line.justification =
        f.or_saved(JUSTIFICATION, line.justification, |f, field| f.optional(field, parse::line));
    if line.estimate.is_none() {
        line.description = f.or_saved(DESCRIPTION, line.description, |f, field| {
            f.optional(field, parse::line).unwrap_or_default()
        });
        if line.description.is_empty() && line.actual.is_none() && line.justification.is_none() {
            return None;
        } else if line.description.is_empty() {
            f.reject(DESCRIPTION, "Say what this cost was for.");
        }
    }
    match line.standing() {
        Standing::Unfilled if is_complete => {
            f.reject(ACTUAL, "Fill this in first, with 0 if it did not arise.")
        }
        Standing::Over if line.justification.is_none() => {
            let cause = if line.estimate.is_some() { "above its estimate" } else { "unplanned" };
            f.reject(JUSTIFICATION, format!("This cost is {cause}, so it needs a justification."));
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
        let standings = [9_000, 9_001, 10_000, 10_001].map(|cents| line(cents).standing());
        assert_eq!(standings, [Standing::Within, Standing::AtRisk, Standing::AtRisk, Standing::Over]);
    }
}
