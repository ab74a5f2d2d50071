//! A document for a customer, as it goes on paper. The page and the PDF both draw this, so they say the same.

use axum::response::Response;
use chrono::NaiveDate;

use super::parties::Party;
use crate::{
    error::{AppError, Result},
    export,
    http::Visit,
    jobs::lines::LineItem,
    limits::spawn_blocking,
    money::{self, Currency},
    pdf::{self, Archive, BODY, Cell, MUTED, STRONG, Sheet, TITLE, WIDTH},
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
    /// What stands under each line.
    pub remarks: Vec<Option<String>>,
    /// Drawn in the place of the lines: headings, and then rows. The first column is text, and the rest numbers.
    pub table: Vec<[String; 4]>,
    /// The last is what is owed.
    pub sums: Vec<(String, String)>,
    pub note: Option<String>,
    pub date: NaiveDate,
    /// A JPEG.
    pub logo: Option<Vec<u8>>,
    /// The XML that goes inside its PDF.
    pub e_invoice: Option<String>,
    /// Only in its PDF, on pages of their own: each entry's date, person, work and time, and then the total.
    pub timesheet: Vec<[String; 4]>,
}

const WHOLE: (f32, f32) = (0.0, WIDTH);
const COLUMNS: [(f32, f32); 4] = [(0.0, 185.0), (190.0, 262.0), (265.0, 374.0), (377.0, WIDTH)];

impl Printed {
    /// An empty document.
    pub(crate) fn between(seller: &Party, buyer: &Party, currency: Currency, date: NaiveDate) -> Self {
        Self {
            title: String::new(),
            warning: None,
            from: seller.text(),
            to: buyer.text(),
            facts: Vec::new(),
            currency,
            lines: Vec::new(),
            remarks: Vec::new(),
            table: Vec::new(),
            sums: Vec::new(),
            note: None,
            date,
            logo: None,
            e_invoice: None,
            timesheet: Vec::new(),
        }
    }

    /// `subject` is what the audit log calls it. `name` goes into a header, so it holds nothing freely typed.
    pub(crate) async fn download(self, visit: &Visit, subject: &'static str, name: &str) -> Result<Response> {
        let bytes = spawn_blocking(move || self.pdf()).await??;
        export::send_pdf(visit, subject, name, bytes).await
    }

    /// Why there can be no PDF of it. It may read font files.
    pub fn pdf_refusal(&self) -> Option<String> {
        let parts = [&self.from, &self.to].into_iter().chain(&self.warning).chain(&self.note);
        let parts = parts
            .chain(self.facts.iter().map(|(_, value)| value))
            .chain(self.lines.iter().map(|line| &line.description))
            .chain(self.remarks.iter().flatten())
            .chain(self.table.iter().flatten())
            .chain(self.sums.iter().map(|(label, _)| label));
        let missing = pdf::missing_character(&parts.map(String::as_str).collect::<String>())?;
        Some(format!(
            "No font on this server has “{missing}”, so there is no PDF. Ask whoever runs Vantage to install \
             one, or print the page from your browser."
        ))
    }

    pub fn pdf(&self) -> Result<Vec<u8>> {
        if let Some(reason) = self.pdf_refusal() {
            return Err(AppError::invalid("", reason));
        }
        let mut sheet = Sheet::new(&self.title)?;
        sheet.archive(Archive { date: self.date, invoice: self.e_invoice.clone() });
        if let Some(jpeg) = &self.logo {
            sheet.logo(jpeg)?;
        }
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
        self.attach_timesheet(&mut sheet);
        sheet.finish()
    }

    fn attach_timesheet(&self, sheet: &mut Sheet) {
        let Some((total, entries)) = self.timesheet.split_last() else { return };
        let cells = |[date, person, work, time]: &[String; 4], style| {
            vec![
                Cell::left(date, style, (0.0, 66.0)),
                Cell::left(drawable(person), style, (70.0, 166.0)),
                Cell::left(drawable(work), style, (170.0, WIDTH - 60.0)),
                Cell::right(time, style, (WIDTH - 56.0, WIDTH)),
            ]
        };
        sheet.make_room(f32::INFINITY);
        sheet.row(&[Cell::left("Timesheet", TITLE, WHOLE)]);
        sheet.gap(12.0);
        sheet.heading(cells(&["Date", "Person", "Work", "Time"].map(str::to_owned), MUTED));
        for entry in entries {
            sheet.row(&cells(entry, BODY));
            sheet.rule();
        }
        sheet.row(&cells(total, STRONG));
    }

    fn table(&self, sheet: &mut Sheet) {
        let cells = |texts: [String; 4], style| {
            let cell = |(text, span): (String, (f32, f32))| {
                if span.0 == 0.0 { Cell::left(text, style, span) } else { Cell::right(text, style, span) }
            };
            texts.into_iter().zip(COLUMNS).map(cell).collect::<Vec<_>>()
        };
        let usual = ["Description", "Quantity", "Unit price", "Amount"].map(str::to_owned);
        sheet.heading(cells(self.table.first().cloned().unwrap_or(usual), MUTED));
        for row in self.table.iter().skip(1) {
            sheet.row(&cells(row.clone(), BODY));
            sheet.rule();
        }
        for (place, line) in self.lines.iter().enumerate() {
            let (unit_price, amount) =
                (self.currency.price(line.unit_price), self.currency.amount(line.amount));
            sheet.row(&cells(
                [line.description.clone(), money::quantity(line.quantity), unit_price, amount],
                BODY,
            ));
            if let Some(Some(remark)) = self.remarks.get(place) {
                sheet.row(&[Cell::left(remark, MUTED, (0.0, 374.0))]);
            }
            sheet.rule();
        }
        sheet.heading(Vec::new());
        sheet.make_room(18.0 * self.sums.len() as f32);
        for (number, (label, value)) in (1..).zip(&self.sums) {
            let style = if number == self.sums.len() || label == "Total" { STRONG } else { BODY };
            sheet.gap(3.0);
            sheet.row(&[Cell::right(label, style, (0.0, 320.0)), Cell::right(value, style, (325.0, WIDTH))]);
        }
    }
}

/// With a question mark for each character that no font has. A symbol in someone's note must not stop an invoice.
fn drawable(text: &str) -> String {
    let mut text = text.to_owned();
    while let Some(missing) = pdf::missing_character(&text).filter(|missing| *missing != '?') {
        text = text.replace(missing, "?");
    }
    text
}
