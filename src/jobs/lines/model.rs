use std::collections::BTreeMap;

use axum::Json;

use crate::{
    input::{Field, Reader, parse},
    money::{self, Currency, Decimal},
};

pub const MAX_LINES: usize = 100;

#[derive(Clone, Debug, PartialEq, sqlx::FromRow)]
pub struct LineItem {
    pub description: String,
    pub quantity: Decimal,
    pub unit_price: Decimal,
    /// Rounded, so that the printed lines add up to the printed total.
    pub amount: Decimal,
}

pub fn total(lines: &[LineItem]) -> Decimal {
    lines.iter().map(|line| line.amount).sum()
}

/// The inputs of one table of lines. Each name ends in its row's number, from 1.
#[derive(Clone, Copy)]
pub struct LineFields {
    pub(super) description: Field,
    pub(super) quantity: Field,
    pub(super) unit_price: Field,
    takes_negative_prices: bool,
}

impl LineFields {
    pub const fn new(description: &'static str, quantity: &'static str, unit_price: &'static str) -> Self {
        Self {
            description: Field::new(description, "Description"),
            quantity: Field::new(quantity, "Quantity").up_to(40),
            unit_price: Field::new(unit_price, "Unit price").up_to(40),
            takes_negative_prices: false,
        }
    }

    pub const fn taking_negative_prices(self) -> Self {
        Self { takes_negative_prices: true, ..self }
    }

    /// The columns that say whether a row is a line or is blank.
    pub(super) fn columns(self) -> [Field; 3] {
        [self.description, self.quantity, self.unit_price]
    }

    /// `None` if the form had no such table, so that saving it leaves those lines alone.
    /// Blank rows are skipped.
    pub fn read(self, f: &mut Reader, currency: Currency) -> Option<Vec<LineItem>> {
        Some(self.read_rows(f, currency)?.into_iter().map(|(_, line)| line).collect())
    }

    /// Each line with the number of its row.
    pub fn read_rows(self, f: &mut Reader, currency: Currency) -> Option<Vec<(usize, LineItem)>> {
        let rows = f.rows(&self.columns(), MAX_LINES)?;
        Some(rows.into_iter().map(|row| (row, f.in_row(row, |f| self.read_line(f, currency)))).collect())
    }

    fn read_line(self, f: &mut Reader, currency: Currency) -> LineItem {
        let description = f.required(self.description, parse::line);
        let quantity = f.optional(self.quantity, money::parse_quantity).unwrap_or(Decimal::ONE);
        let unit_price = if self.takes_negative_prices {
            f.required(self.unit_price, money::signed(currency.parse_price()))
        } else {
            f.required(self.unit_price, currency.parse_price())
        };
        let amount = currency.within_limit(currency.round(quantity * unit_price));
        let amount = amount.map_err(|message| f.reject(self.unit_price, message)).unwrap_or_default();
        LineItem { description, quantity, unit_price, amount }
    }

    /// The `data-total` of a row's amount.
    pub fn amount_key(self, row: usize) -> String {
        self.unit_price.numbered(row)
    }
}

/// The answer to a form's `LiveTotals`: each `data-total` to its text.
#[derive(Default)]
pub struct Totals(BTreeMap<String, String>);

impl Totals {
    /// Adds each row's amount, and returns their sum. What can't be read yet counts as nothing.
    pub fn add_lines(&mut self, fields: LineFields, f: &mut Reader, currency: Currency) -> Decimal {
        let rows = fields.read_rows(f, currency).unwrap_or_default();
        self.0.extend(rows.iter().map(|(row, line)| (fields.amount_key(*row), currency.amount(line.amount))));
        rows.iter().map(|(_, line)| line.amount).sum()
    }

    pub fn add(&mut self, key: &str, text: String) {
        self.0.insert(key.to_owned(), text);
    }

    pub fn json(self) -> Json<BTreeMap<String, String>> {
        Json(self.0)
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::input::Fields;

    const FIELDS: LineFields = LineFields::new("d", "q", "p");

    #[test]
    fn blank_rows_are_skipped_and_a_missing_table_is_not_an_empty_one() {
        let read = |form: &str| Fields::decode(form.as_bytes()).read(|f| FIELDS.read(f, Currency::of("USD")));
        assert_eq!(read("other=1").unwrap(), None);
        assert_eq!(read("d_1=&q_1=&p_1=").unwrap(), Some(Vec::new()));
        assert_eq!(
            total(&read("d_1=&d_2=A&p_2=0,10&q_2=0.25&d_7=B&p_7=2").unwrap().unwrap()).to_string(),
            "2.03"
        );
        assert_eq!(read("d_3=A").unwrap_err().field_errors()[0].field, "p_3");
        assert!(read("d_101=A&p_101=1").unwrap_err().to_string().contains("up to 100"));
    }

    proptest! {
        #[test]
        fn the_printed_lines_add_up_to_the_printed_total(
            code in prop::sample::select(vec!["USD", "JPY", "KWD"]),
            rows in prop::collection::vec((1..9_999_999_i64, 0..99_999_999_i64), 1..20),
        ) {
            let currency = Currency::of(code);
            let mut form = Fields::default();
            for (row, (quantity, price)) in (1..).zip(rows) {
                form.push(format!("d_{row}"), "Work");
                form.push(format!("q_{row}"), money::quantity_input(Decimal::new(quantity, 4)));
                let price = Decimal::new(price, currency.decimals() as u32);
                form.push(format!("p_{row}"), currency.input(price));
            }
            let lines = form.read(|f| FIELDS.read(f, currency)).unwrap().unwrap();
            let units = |amount: Decimal|
                currency.amount(amount).replace([',', '.'], "").parse::<i128>().unwrap();
            prop_assert_eq!(lines.iter().map(|line| units(line.amount)).sum::<i128>(), units(total(&lines)));
        }
    }
}
