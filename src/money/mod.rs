//! Money is decimal from the form to the database.
//!
//! The one rounding rule: half away from zero, to the currency's smallest unit, once for each line and once
//! for the tax. A total is the sum of what is printed. PostgreSQL's `round` does the same.

mod spelling;

pub use rust_decimal::Decimal;
use rust_decimal::RoundingStrategy;
use sqlx::{FromRow, Row, postgres::PgRow};

use crate::{format, input::parse::Parsed};

/// Twelve digits before the decimal mark.
const LIMIT: i64 = 1_000_000_000_000;
const QUANTITY_LIMIT: i64 = 1_000_000;
const QUANTITY_DECIMALS: u32 = 4;
const PRICE_DECIMALS: u32 = 4;

/// From a row's columns `currency` and `decimals`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Currency {
    code: [u8; 3],
    decimals: u32,
}

impl Currency {
    /// A code that ISO 4217 does not list gets two decimal places.
    pub fn of(code: &str) -> Self {
        let decimals = iso_currency::Currency::from_code(code).and_then(|currency| currency.exponent());
        Self { code: code.as_bytes().try_into().unwrap_or(*b"XXX"), decimals: decimals.map_or(2, u32::from) }
    }

    /// A row keeps the decimal places that its currency had when the row was made.
    pub fn stored(code: &str, decimals: i16) -> Self {
        Self { decimals: decimals.unsigned_abs().into(), ..Self::of(code) }
    }

    pub fn code(&self) -> &str {
        std::str::from_utf8(&self.code).unwrap_or_default()
    }

    pub fn decimals(self) -> i16 {
        self.decimals as i16
    }

    /// Has exactly the currency's decimal places.
    pub fn round(self, value: Decimal) -> Decimal {
        let mut rounded = value.round_dp_with_strategy(self.decimals, RoundingStrategy::MidpointAwayFromZero);
        rounded.rescale(self.decimals);
        rounded
    }

    /// A parser for a field.
    pub fn parse(self) -> impl Fn(&str) -> Parsed<Decimal> {
        move |typed| {
            let value = spelling::read(&self.bare_number(typed), self.decimals)?;
            if value.normalize().scale() > self.decimals {
                return Err(match self.decimals {
                    0 => format!("An amount in {} has no decimal places.", self.code()),
                    places => format!("An amount in {} has up to {places} decimal places.", self.code()),
                });
            }
            self.within_limit(self.round(value))
        }
    }

    /// A parser for a unit price, which may be finer than the currency's smallest unit.
    pub fn parse_price(self) -> impl Fn(&str) -> Parsed<Decimal> {
        move |typed| {
            let decimals = if self.decimals == 0 { 0 } else { PRICE_DECIMALS };
            let value = spelling::read(&self.bare_number(typed), decimals)?;
            if value.normalize().scale() > PRICE_DECIMALS {
                return Err(format!("A unit price has up to {PRICE_DECIMALS} decimal places."));
            }
            self.within_limit(self.tidy_price(value))
        }
    }

    /// Without the currency's code. Dinars are printed as `12.500`, so that is given a spelling which can't be
    /// taken for thousands.
    fn bare_number(self, typed: &str) -> String {
        let number = typed.trim_start_matches(self.code()).trim_end_matches(self.code()).trim();
        let fraction = number.split_once(format::decimal_mark()).map(|(_, fraction)| fraction);
        let is_as_printed =
            self.decimals == 3 && fraction.is_some_and(|fraction| fraction.chars().count() == 3);
        if is_as_printed { format!("{number}0") } else { number.to_owned() }
    }

    /// Has the currency's decimal places, and more only where it needs them.
    fn tidy_price(self, value: Decimal) -> Decimal {
        let mut price = value.normalize();
        price.rescale(price.scale().max(self.decimals));
        price
    }

    /// `1,234.50` or `0.0125`, spelled so that it can be typed again.
    pub fn price(self, value: Decimal) -> String {
        let price = self.tidy_price(value);
        let is_finer = price.scale() > self.decimals;
        grouped(self.price_input(price).parse().ok().filter(|_| is_finer).unwrap_or(price))
    }

    pub fn price_input(self, value: Decimal) -> String {
        spelling::plain(self.tidy_price(value))
    }

    pub fn within_limit(self, amount: Decimal) -> Parsed<Decimal> {
        if amount.abs() < LIMIT.into() {
            Ok(amount)
        } else {
            Err(format!("An amount must be less than {}.", format::number(LIMIT)))
        }
    }

    /// `1,234.50`
    pub fn amount(self, value: Decimal) -> String {
        grouped(self.round(value))
    }

    /// `USD 1,234.50`, which never breaks across lines.
    pub fn money(self, value: Decimal) -> String {
        format!("{}\u{a0}{}", self.code(), self.amount(value))
    }

    /// For an input: spelled so that parsing it again is never ambiguous.
    pub fn input(self, value: Decimal) -> String {
        spelling::plain(self.round(value))
    }
}

impl FromRow<'_, PgRow> for Currency {
    fn from_row(row: &PgRow) -> sqlx::Result<Self> {
        let decimals: i16 = row.try_get("decimals")?;
        Ok(Self::stored(row.try_get("currency")?, decimals))
    }
}

/// A currency's three letters.
pub fn parse_code(typed: &str) -> Parsed<String> {
    let listed = iso_currency::Currency::from_code(&typed.to_ascii_uppercase());
    listed.map(|currency| currency.code().to_owned()).ok_or_else(|| {
        format!("“{typed}” is not a currency. Type its three letters from ISO 4217, such as EUR.")
    })
}

/// Lets `parse` take a minus sign too.
pub fn signed(parse: impl Fn(&str) -> Parsed<Decimal>) -> impl Fn(&str) -> Parsed<Decimal> {
    move |typed| match typed.split_once(['-', '−']) {
        Some((code, size)) if !code.contains(char::is_numeric) => {
            parse(format!("{code}{size}").trim()).map(|size| Decimal::ZERO - size)
        }
        _ => parse(typed),
    }
}

pub fn parse_quantity(typed: &str) -> Parsed<Decimal> {
    let value = spelling::read(typed, QUANTITY_DECIMALS)?.normalize();
    if value.is_zero() || value >= QUANTITY_LIMIT.into() || value.scale() > QUANTITY_DECIMALS {
        return Err(format!(
            "A quantity is above 0 and below {}, with up to {QUANTITY_DECIMALS} decimal places.",
            format::number(QUANTITY_LIMIT)
        ));
    }
    Ok(value)
}

/// A rate from 0 to 100, with or without the percent sign.
pub fn parse_percent(typed: &str) -> Parsed<Decimal> {
    // No rate is in the thousands, so either mark is a decimal one.
    let value = Decimal::from_str_exact(&typed.trim_end_matches('%').trim().replace(',', ".")).ok();
    let value = value.map(|value| value.normalize());
    value
        .filter(|value| {
            value.is_sign_positive() && *value <= Decimal::ONE_HUNDRED && value.scale() <= QUANTITY_DECIMALS
        })
        .ok_or_else(|| {
            format!("A rate is a number from 0 to 100, with up to {QUANTITY_DECIMALS} decimal places.")
        })
}

/// A quantity or a rate for display, with its thousands grouped.
pub fn quantity(value: Decimal) -> String {
    grouped(value.normalize())
}

pub fn quantity_input(value: Decimal) -> String {
    spelling::plain(value.normalize())
}

/// `part` as a percentage of `whole`, to one decimal place. `None` if `whole` is zero.
pub fn percent(part: Decimal, whole: Decimal) -> Option<Decimal> {
    // A loss on a month of credit notes alone would otherwise show as a handsome margin.
    if whole < Decimal::ZERO {
        return None;
    }
    let ratio = part.checked_mul(Decimal::ONE_HUNDRED)?.checked_div(whole)?;
    let mut rounded = ratio.round_dp_with_strategy(1, RoundingStrategy::MidpointAwayFromZero);
    rounded.rescale(1);
    Some(rounded)
}

pub fn percent_text(part: Decimal, whole: Decimal) -> String {
    percent(part, whole).map_or("–".to_owned(), |value| format!("{}%", grouped(value)))
}

fn grouped(value: Decimal) -> String {
    let digits = value.abs().to_string();
    let (whole, fraction) = digits.split_at(digits.find('.').unwrap_or(digits.len()));
    let sign = if value < Decimal::ZERO { "-" } else { "" };
    let fraction = fraction.replace('.', &format::decimal_mark().to_string());
    format!("{sign}{}{fraction}", format::grouped(whole))
}

#[cfg(test)]
mod tests;
