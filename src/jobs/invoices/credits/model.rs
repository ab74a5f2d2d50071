use crate::{
    access::{Action, EffectiveUser},
    input::Reader,
    jobs::invoices::{
        line::{InvoiceLine, LineReader, Tax},
        model::{Invoice, unless_managing},
    },
};

/// The SQL rules refuse with it too.
pub const NOTHING_TO_CREDIT: &str =
    "Only an issued invoice that is not yet credited in full can be credited.";

pub struct Credit;

impl Action for Credit {
    type Row = Invoice;

    fn refusal(user: &EffectiveUser, invoice: &Invoice) -> Option<&'static str> {
        let has_rest = invoice.is_in_force() && !invoice.is_credit_note() && invoice.credited < invoice.total;
        unless_managing(user).or((!has_rest).then_some(NOTHING_TO_CREDIT))
    }
}

/// `None` if no line was sent, which credits everything. A line is taxed as it was on the invoice.
pub fn read_lines(f: &mut Reader, invoice: &Invoice, invoiced: Vec<InvoiceLine>) -> Option<Vec<InvoiceLine>> {
    let saved: Vec<InvoiceLine> = invoiced.into_iter().map(InvoiceLine::without_discount).collect();
    let rows = LineReader { currency: invoice.currency, saved: &saved, rates: &[] }.read(f)?;
    let rate_of = |tax: &Tax| tax.rate.unwrap_or(invoice.tax_rate);
    let as_invoiced = |(_, mut line): (usize, InvoiceLine)| {
        let taxes = || saved.iter().map(|line| &line.tax);
        let same =
            taxes().find(|tax| **tax == line.tax).or(taxes().find(|tax| rate_of(tax) == rate_of(&line.tax)));
        line.tax = same.cloned().unwrap_or(line.tax);
        line
    };
    Some(rows.into_iter().map(as_invoiced).collect())
}
