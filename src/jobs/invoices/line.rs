//! An invoice's lines, which have a discount and a tax beside their price.

use serde_json::{Value, json};

use crate::{
    input::{Field, Options, Reader, parse::Parsed},
    jobs::lines::{LineFields, LineItem},
    money::{self, Currency, Decimal},
};

pub const LINES: LineFields =
    LineFields::new("line_description", "line_quantity", "line_price").taking_negative_prices();
pub const DISCOUNT: Field = Field::new("line_discount", "Discount").up_to(40);
pub const LINE_TAX: Field = Field::new("line_tax_rate", "Tax").up_to(40);

/// The SQL rules refuse with it too.
pub const DISCOUNT_TOO_LARGE: &str = "A discount can't be more than its line.";

#[derive(Clone, Copy, Debug, Default, PartialEq, sqlx::Type)]
#[sqlx(type_name = "tax_kind", rename_all = "snake_case")]
pub enum TaxKind {
    #[default]
    Rate,
    Exempt,
    ReverseCharge,
}

impl Options for TaxKind {
    const ALL: &[(Self, &str, &str)] = &[
        (Self::Rate, "rate", "A percentage"),
        (Self::Exempt, "exempt", "Exempt"),
        (Self::ReverseCharge, "reverse_charge", "Reverse charge"),
    ];
}

/// A line's tax: a copy of a named rate, a bare percentage or, by default, the invoice's own rate.
#[derive(Clone, Debug, Default, PartialEq, sqlx::FromRow)]
pub struct Tax {
    #[sqlx(rename = "tax_rate")]
    pub rate: Option<Decimal>,
    #[sqlx(rename = "tax_kind")]
    pub kind: Option<TaxKind>,
    #[sqlx(rename = "tax_name")]
    pub name: Option<String>,
    #[sqlx(rename = "tax_wording")]
    pub wording: Option<String>,
}

impl Tax {
    /// What a form sends for it.
    pub fn key(&self) -> String {
        self.name.clone().or(self.rate.map(|rate| rate.normalize().to_string())).unwrap_or_default()
    }

    /// Such as "VAT at 20%". `flat` is the invoice's own rate.
    pub fn label(&self, flat: Decimal) -> String {
        let rate = money::quantity(self.rate.unwrap_or(flat));
        match (&self.name, self.kind.unwrap_or_default()) {
            (Some(name), TaxKind::Rate) if !name.contains('%') => format!("{name} at {rate}%"),
            (Some(name), _) => name.clone(),
            (None, _) => format!("Tax at {rate}%"),
        }
    }

    /// By the name of one of `known`, or as a percentage.
    fn parse(typed: &str, known: &[Self]) -> Parsed<Self> {
        let is_it =
            |tax: &&Self| tax.name.as_ref().is_some_and(|name| name.to_lowercase() == typed.to_lowercase());
        match known.iter().find(is_it) {
            Some(named) => Ok(named.clone()),
            None => {
                money::parse_percent(typed).map(|rate| Self { rate: Some(rate), ..Self::default() }).map_err(
                    |_| format!("“{typed}” is neither one of your tax rates nor a percentage from 0 to 100."),
                )
            }
        }
    }
}

#[derive(Clone, Debug, sqlx::FromRow)]
pub struct InvoiceLine {
    /// Its amount is after the discount.
    #[sqlx(flatten)]
    pub item: LineItem,
    pub discount_percent: Option<Decimal>,
    pub discount: Option<Decimal>,
    #[sqlx(flatten)]
    pub tax: Tax,
    pub tax_rounding: Option<Decimal>,
}

impl InvoiceLine {
    /// Before its discount.
    pub fn gross(&self) -> Decimal {
        self.item.amount + self.discount.unwrap_or_default()
    }

    pub fn discount_input(&self, currency: Currency) -> String {
        let percent = self.discount_percent.map(|percent| format!("{}%", percent.normalize()));
        percent.or(self.discount.map(|amount| currency.input(amount))).unwrap_or_default()
    }

    pub fn without_discount(self) -> Self {
        Self { discount_percent: None, discount: None, ..self }
    }
}

/// For the SQL functions. Numbers go as text, so that none passes through a float.
pub fn to_json(lines: &[InvoiceLine]) -> Value {
    let text = |number: Option<Decimal>| number.map(|number| number.to_string());
    let object = |line: &InvoiceLine| {
        json!({
            "description": line.item.description,
            "quantity": line.item.quantity.to_string(),
            "unit_price": line.item.unit_price.to_string(),
            "discount_percent": text(line.discount_percent),
            "discount": text(line.discount),
            "tax_rate": text(line.tax.rate),
            "tax_kind": line.tax.kind.map(TaxKind::key),
            "tax_name": line.tax.name,
            "tax_wording": line.tax.wording,
        })
    };
    lines.iter().map(object).collect()
}

/// Reads a form's lines. A discount or a tax that was not sent is taken from the saved line of the same
/// description. A new line with no tax is taxed like the first saved one.
pub struct LineReader<'a> {
    pub currency: Currency,
    pub saved: &'a [InvoiceLine],
    /// The organization's named rates.
    pub rates: &'a [Tax],
}

impl LineReader<'_> {
    /// Each with the number of its row, or `None` if no line was sent.
    pub fn read(&self, f: &mut Reader) -> Option<Vec<(usize, InvoiceLine)>> {
        let known: Vec<Tax> =
            self.rates.iter().chain(self.saved.iter().map(|line| &line.tax)).cloned().collect();
        let rows = LINES.read_rows(f, self.currency)?;
        Some(
            rows.into_iter()
                .map(|(row, item)| (row, f.in_row(row, |f| self.complete(f, item, &known))))
                .collect(),
        )
    }

    fn complete(&self, f: &mut Reader, mut item: LineItem, known: &[Tax]) -> InvoiceLine {
        let same = self.saved.iter().find(|line| line.item.description == item.description);
        let tax = same.or(self.saved.first()).map(|line| line.tax.clone()).unwrap_or_default();
        let tax = f.or_saved(LINE_TAX, tax, |f, field| {
            f.optional(field, |typed| Tax::parse(typed, known)).unwrap_or_default()
        });
        let kept = same.map(|line| (line.discount_percent, line.discount)).unwrap_or_default();
        let (discount_percent, amount) = f.or_saved(DISCOUNT, kept, |f, field| {
            let parse = |typed: &str| match typed.ends_with('%') {
                true => money::parse_percent(typed).map(|percent| (Some(percent), None)),
                false => self.currency.parse()(typed).map(|amount| (None, Some(amount))),
            };
            f.optional(field, parse).unwrap_or_default()
        });
        let share =
            |percent: Decimal| self.currency.round(item.amount.abs() * percent / Decimal::ONE_HUNDRED);
        let discount = discount_percent.map(share).or(amount).filter(|discount| !discount.is_zero());
        if discount.is_some_and(|discount| discount > item.amount) {
            f.reject(DISCOUNT, DISCOUNT_TOO_LARGE);
        }
        item.amount -= discount.unwrap_or_default();
        InvoiceLine {
            item,
            discount_percent: discount_percent.filter(|_| discount.is_some()),
            discount,
            tax,
            tax_rounding: None,
        }
    }
}

/// The lines of one kind and rate of tax. Tax is rounded once for each, as `invoice_taxes` does in SQL.
pub struct TaxGroup {
    pub kind: TaxKind,
    pub rate: Decimal,
    pub label: String,
    pub wordings: Vec<String>,
    pub net: Decimal,
    pub tax: Decimal,
}

pub fn tax_groups(lines: &[InvoiceLine], flat: Decimal, currency: Currency) -> Vec<TaxGroup> {
    let mut groups: Vec<TaxGroup> = Vec::new();
    let key = |line: &InvoiceLine| (line.tax.kind.unwrap_or_default(), line.tax.rate.unwrap_or(flat));
    for first in lines {
        let (kind, rate) = key(first);
        if groups.iter().any(|group| (group.kind, group.rate) == (kind, rate)) {
            continue;
        }
        let members = || lines.iter().filter(|line| key(line) == (kind, rate));
        let net: Decimal = members().map(|line| line.item.amount).sum();
        let rounding: Decimal = members().filter_map(|line| line.tax_rounding).sum();
        let mut wordings: Vec<String> = members().filter_map(|line| line.tax.wording.clone()).collect();
        wordings.sort();
        wordings.dedup();
        let tax = currency.round(net * rate / Decimal::ONE_HUNDRED) + rounding;
        groups.push(TaxGroup { kind, rate, label: first.tax.label(flat), wordings, net, tax });
    }
    groups
}

/// The subtotal, the tax and the total, each as a key, a label and its text.
pub fn figures(
    lines: &[InvoiceLine],
    flat: Decimal,
    currency: Currency,
) -> [(&'static str, &'static str, String); 3] {
    let groups = tax_groups(lines, flat, currency);
    let subtotal: Decimal = groups.iter().map(|group| group.net).sum();
    let tax: Decimal = groups.iter().map(|group| group.tax).sum();
    [("subtotal", "Subtotal", subtotal), ("tax", "Tax", tax), ("total", "Total", subtotal + tax)]
        .map(|(key, label, amount)| (key, label, currency.money(amount)))
}
