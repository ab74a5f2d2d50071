//! An invoice as it goes on paper. The page and the PDF both draw this, so they say the same.

use super::{
    model::{Invoice, Status},
    store::{self, Parties},
};
use crate::{
    access::{Acting, Allowed, See},
    error::{AppError, Result},
    format,
    jobs::{lines::LineItem, orders::model::job_name},
    money::{self, Currency},
    pdf::{self, BODY, Cell, MUTED, STRONG, Sheet, TITLE, WIDTH},
};

pub struct Printed {
    /// Such as "Invoice 2026-0007".
    pub title: String,
    /// Such as "Void", with the reason.
    pub warning: Option<String>,
    /// Each a name, and then lines such as an address and a tax number.
    pub from: String,
    pub to: String,
    pub facts: Vec<(&'static str, String)>,
    pub currency: Currency,
    pub lines: Vec<LineItem>,
    /// The last is the total.
    pub sums: Vec<(String, String)>,
    pub note: Option<String>,
}

const WHOLE: (f32, f32) = (0.0, WIDTH);
const COLUMNS: [(f32, f32); 4] = [(0.0, 185.0), (190.0, 262.0), (265.0, 374.0), (377.0, WIDTH)];

impl Printed {
    /// Payments are left out, so that an issued invoice reads the same for ever.
    pub(super) async fn load(tx: &mut Acting, invoice: &Allowed<See<Invoice>>) -> Result<Self> {
        let Parties { seller, address, tax_number } = store::parties(tx, invoice).await?;
        let to = [
            Some(invoice.customer.clone()),
            address,
            tax_number.map(|number| format!("Tax number: {number}")),
        ];
        let facts = [
            ("Issued", invoice.issued_on.map(format::date)),
            ("Due", Some(invoice.due_on.map_or("By the payment terms".to_owned(), format::date))),
            ("Job order", Some(job_name(invoice.job_number))),
        ];
        let sums = [
            ("Subtotal".to_owned(), invoice.subtotal),
            (format!("Tax at {}%", money::quantity(invoice.tax_rate)), invoice.tax),
            ("Total".to_owned(), invoice.total),
        ];
        let warning = match invoice.status {
            Status::Draft => Some("Not issued yet. Please do not pay it.".to_owned()),
            _ => invoice.void_reason.as_ref().map(|reason| format!("Void: {reason}")),
        };
        Ok(Self {
            title: invoice.title(),
            warning,
            from: seller,
            to: to.into_iter().flatten().collect::<Vec<_>>().join("\n"),
            facts: facts.into_iter().filter_map(|(label, value)| Some((label, value?))).collect(),
            currency: invoice.currency,
            lines: store::lines(tx, invoice).await?,
            sums: sums.map(|(label, amount)| (label, invoice.currency.money(amount))).into(),
            note: invoice.note.clone(),
        })
    }

    /// Why there can be no PDF of it.
    pub fn pdf_refusal(&self) -> Option<String> {
        let parts = [&self.from, &self.to].into_iter().chain(&self.warning).chain(&self.note);
        let parts = parts
            .chain(self.facts.iter().map(|(_, value)| value))
            .chain(self.lines.iter().map(|line| &line.description));
        let missing = pdf::missing_character(&parts.map(String::as_str).collect::<String>())?;
        Some(format!(
            "The PDF's font has no “{missing}”. Print this invoice from your browser, \
             and save it as PDF there."
        ))
    }

    pub fn pdf(&self) -> Result<Vec<u8>> {
        if let Some(reason) = self.pdf_refusal() {
            return Err(AppError::invalid("", reason));
        }
        let mut sheet = Sheet::new(&self.title)?;
        sheet.row(&[Cell::left(&self.title, TITLE, WHOLE)]);
        sheet.gap(6.0);
        sheet.row(&[Cell::left(self.warning.clone().unwrap_or_default(), STRONG, WHOLE)]);
        for (label, value) in &self.facts {
            sheet.row(&[Cell::left(*label, MUTED, (0.0, 90.0)), Cell::left(value, BODY, (90.0, WIDTH))]);
        }
        sheet.gap(18.0);
        let left = (0.0, WIDTH / 2.0 - 12.0);
        let right = (WIDTH / 2.0, WIDTH);
        sheet.row(&[Cell::left("From", MUTED, left), Cell::left("To", MUTED, right)]);
        sheet.row(&[Cell::left(&self.from, BODY, left), Cell::left(&self.to, BODY, right)]);
        sheet.gap(22.0);
        self.table(&mut sheet);
        sheet.gap(22.0);
        sheet.row(&[Cell::left(self.note.clone().unwrap_or_default(), BODY, WHOLE)]);
        sheet.finish()
    }

    fn table(&self, sheet: &mut Sheet) {
        let cells = |texts: [String; 4], style| {
            let cell = |(text, span): (String, (f32, f32))| {
                if span.0 == 0.0 { Cell::left(text, style, span) } else { Cell::right(text, style, span) }
            };
            texts.into_iter().zip(COLUMNS).map(cell).collect::<Vec<_>>()
        };
        sheet.heading(cells(["Description", "Quantity", "Unit price", "Amount"].map(str::to_owned), MUTED));
        for line in &self.lines {
            let [unit_price, amount] =
                [line.unit_price, line.amount].map(|value| self.currency.amount(value));
            sheet.row(&cells(
                [line.description.clone(), money::quantity(line.quantity), unit_price, amount],
                BODY,
            ));
            sheet.rule();
        }
        sheet.heading(Vec::new());
        sheet.make_room(18.0 * self.sums.len() as f32);
        for (number, (label, value)) in (1..).zip(&self.sums) {
            let style = if number == self.sums.len() { STRONG } else { BODY };
            sheet.gap(3.0);
            sheet.row(&[Cell::right(label, style, (0.0, 320.0)), Cell::right(value, style, (325.0, WIDTH))]);
        }
    }
}
