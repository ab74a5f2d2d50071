use proptest::prelude::*;

use super::*;

fn parsed(code: &str, typed: &str) -> String {
    Currency::of(code).parse()(typed).map_or_else(|error| error, |value| value.to_string())
}

#[test]
fn each_countrys_spelling_is_read() {
    for typed in
        ["1,234.50", "1.234,50", "1234.5", "1234,5", "1 234,50", "1\u{202f}234,5", "1'234.50", "USD 1,234.50"]
    {
        assert_eq!(parsed("USD", typed), "1234.50", "{typed}");
    }
    let others = ["12,34,567.89", "1.234.567", "1 234", ",5", "0.500"].map(|typed| parsed("USD", typed));
    assert_eq!(others, ["1234567.89", "1234567.00", "1234.00", "0.50", "0.50"]);
}

#[test]
fn a_spelling_that_could_mean_two_amounts_gets_a_question() {
    assert_eq!(parsed("USD", "1,500"), "Does “1,500” mean 1500 or 1.500? Type 1500, or 1.50.");
    assert!(parsed("USD", "1.234").ends_with("Type 1234, or it with 2 decimal places."));
    assert!(parsed("KWD", "12,345").starts_with("Does"));
    assert_eq!(parsed("KWD", "12.3450"), "12.345");
}

#[test]
fn a_currency_without_cents_has_no_question_and_no_fraction() {
    assert_eq!(["1,500", "1.500", "1500.00"].map(|typed| parsed("JPY", typed)), ["1500"; 3]);
    assert_eq!(parsed("JPY", "1500.5"), "An amount in JPY has no decimal places.");
    assert_eq!(Currency::of("JPY").money(Decimal::new(12_345, 1)), "JPY\u{a0}1,235");
}

#[test]
fn the_digits_and_marks_of_any_script_are_read() {
    assert_eq!(["١٬٢٣٤٫٥٠", "۱۲۳۴٫۵۰", "१,२३४.५०"].map(|typed| parsed("USD", typed)), ["1234.50"; 3]);
    assert_eq!(["١٫٢٣٤", "١٬٢٣٤"].map(|typed| parsed("KWD", typed)), ["1.234", "1234.000"]);
}

#[test]
fn what_is_no_amount_is_refused_and_never_guessed() {
    for typed in
        ["1,2,3", "1.234.5", "1,234,56", "12 34", "1e3", "1.", ".", "½", "1_000", "1,234.567,8", "-5"]
    {
        assert!(Currency::of("USD").parse()(typed).is_err(), "{typed}");
    }
    assert_eq!(parsed("USD", "0.125"), "An amount in USD has up to 2 decimal places.");
    assert!(parsed("USD", "1000000000000").contains("less than"));
}

#[test]
fn halves_round_away_from_zero() {
    let amounts = [125, 135, -125, -4].map(|mils| Currency::of("EUR").amount(Decimal::new(mils, 3)));
    assert_eq!(amounts, ["0.13", "0.14", "-0.13", "0.00"]);
}

fn currencies() -> impl Strategy<Value = Currency> {
    prop::sample::select(["USD", "JPY", "KWD"].map(Currency::of).to_vec())
}

proptest! {
    #[test]
    fn amounts_and_prices_can_be_typed_as_they_are_printed(
        currency in currencies(),
        units in prop_oneof![-2_000_000..2_000_000_i64, 0..LIMIT],
        scale in 0..=PRICE_DECIMALS,
    ) {
        let amount = Decimal::new(units.abs(), currency.decimals);
        prop_assert_eq!(currency.parse()(&currency.money(amount)), Ok(amount));
        let price = Decimal::new(units, scale);
        for typed in [currency.price(price), currency.price_input(price)] {
            prop_assert_eq!(signed(currency.parse_price())(&typed), Ok(price));
        }
    }

    #[test]
    fn an_input_reads_back_as_it_was(
        currency in currencies(),
        units in prop_oneof![0..2_000_000_i64, 0..LIMIT],
    ) {
        let value = Decimal::new(units, currency.decimals);
        prop_assert_eq!(currency.parse()(&currency.input(value)), Ok(value));
    }

    #[test]
    fn what_is_shown_is_never_misread_in_either_spelling(
        currency in currencies(),
        units in prop_oneof![0..2_000_000_i64, 0..LIMIT],
    ) {
        let value = Decimal::new(units, currency.decimals);
        let shown = currency.amount(value);
        let swapped: String = shown.chars().map(|c| match c { ',' => '.', '.' => ',', c => c }).collect();
        for typed in [shown, swapped] {
            match currency.parse()(&typed) {
                Ok(read) => prop_assert_eq!(read, value),
                Err(question) => {
                    prop_assert!(question.starts_with("Does") && currency.decimals == 3, "{}", question)
                }
            }
        }
    }

    #[test]
    fn no_text_panics(currency in currencies(), typed in "[0-9.,' \u{a0}é-]{0,40}") {
        _ = (currency.parse()(&typed), parse_quantity(&typed), parse_percent(&typed));
    }
}
