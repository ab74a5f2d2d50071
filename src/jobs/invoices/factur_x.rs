//! An invoice as machines read it: EN 16931, in the XML that Factur-X and ZUGFeRD use.
//!
//! The schema fixes the order of the elements. `scripts/check-e-invoices` holds the result against that schema
//! and the standard's rules.

use chrono::NaiveDate;

use super::{
    line::{InvoiceLine, TaxGroup, TaxKind},
    paper::Paper,
    parties::Party,
};
use crate::{country, money::Decimal};

const NAMESPACES: &str = r#"xmlns:rsm="urn:un:unece:uncefact:data:standard:CrossIndustryInvoice:100"
 xmlns:ram="urn:un:unece:uncefact:data:standard:ReusableAggregateBusinessInformationEntity:100"
 xmlns:qdt="urn:un:unece:uncefact:data:standard:QualifiedDataType:100"
 xmlns:udt="urn:un:unece:uncefact:data:standard:UnqualifiedDataType:100""#;

/// Markup. All text gets in through [`escaped`].
#[derive(Default)]
struct Xml(String);

impl FromIterator<Self> for Xml {
    fn from_iter<I: IntoIterator<Item = Self>>(parts: I) -> Self {
        Self(parts.into_iter().map(|part| part.0).collect())
    }
}

fn escaped(text: &str) -> String {
    let is_forbidden = |c: char| (c.is_control() && c != '\n') || matches!(c, '\u{fffe}' | '\u{ffff}');
    quick_xml::escape::escape(text.replace(is_forbidden, " ")).into_owned()
}

/// `tag` may have attributes after its name.
fn group(tag: &str, children: impl IntoIterator<Item = Xml>) -> Xml {
    let name = tag.split(' ').next().unwrap_or(tag);
    Xml(format!("<ram:{tag}>{}</ram:{name}>\n", Xml::from_iter(children).0))
}

fn text(tag: &str, value: impl ToString) -> Xml {
    group(tag, [Xml(escaped(&value.to_string()))])
}

fn maybe<T>(value: Option<T>, write: impl FnOnce(T) -> Xml) -> Xml {
    value.map(write).unwrap_or_default()
}

fn date(tag: &str, namespace: &str, day: NaiveDate) -> Xml {
    let day = day.format("%Y%m%d");
    group(
        tag,
        [Xml(format!(r#"<{namespace}:DateTimeString format="102">{day}</{namespace}:DateTimeString>"#))],
    )
}

/// For an issued invoice or credit note that has no [obstacle](Paper::e_invoice_obstacle).
pub fn xml(paper: &Paper) -> String {
    let invoice = &paper.invoice;
    let type_code = match invoice.is_deposit {
        _ if invoice.is_credit_note() => 381,
        Some(true) => 386,
        _ => 380,
    };
    let notes = [&invoice.subject, &invoice.note, &paper.seller.details].into_iter().flatten();
    let head = Xml::from_iter([
        text("ID", invoice.number.as_deref().unwrap_or_default()),
        text("TypeCode", type_code),
        maybe(invoice.issued_on, |day| date("IssueDateTime", "udt", day)),
        notes.map(|note| group("IncludedNote", [text("Content", note)])).collect(),
    ]);
    let delivered_on = invoice.work_to.filter(|day| Some(*day) <= invoice.issued_on).or(invoice.issued_on);
    let trade = Xml::from_iter([
        (1..).zip(&paper.lines).map(|(number, each)| line(number, each, invoice.tax_rate)).collect(),
        group(
            "ApplicableHeaderTradeAgreement",
            [
                party("SellerTradeParty", &paper.seller, true),
                party("BuyerTradeParty", &paper.buyer, false),
                maybe(invoice.order_number.as_ref(), |number| {
                    group("BuyerOrderReferencedDocument", [text("IssuerAssignedID", number)])
                }),
            ],
        ),
        group(
            "ApplicableHeaderTradeDelivery",
            [maybe(delivered_on, |day| {
                group("ActualDeliverySupplyChainEvent", [date("OccurrenceDateTime", "udt", day)])
            })],
        ),
        settlement(paper),
    ]);
    let guideline =
        group("GuidelineSpecifiedDocumentContextParameter", [text("ID", "urn:cen.eu:en16931:2017")]);
    format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<rsm:CrossIndustryInvoice {NAMESPACES}>\n\
         <rsm:ExchangedDocumentContext>{}</rsm:ExchangedDocumentContext>\n\
         <rsm:ExchangedDocument>{}</rsm:ExchangedDocument>\n\
         <rsm:SupplyChainTradeTransaction>{}</rsm:SupplyChainTradeTransaction>\n\
         </rsm:CrossIndustryInvoice>\n",
        guideline.0, head.0, trade.0
    )
}

fn category(kind: TaxKind, rate: Decimal) -> &'static str {
    match kind {
        TaxKind::Rate if rate.is_zero() => "Z",
        TaxKind::Rate => "S",
        TaxKind::Exempt => "E",
        TaxKind::ReverseCharge => "AE",
    }
}

fn line(number: usize, line: &InvoiceLine, flat: Decimal) -> Xml {
    let (item, rate) = (&line.item, line.tax.rate.unwrap_or(flat));
    // The standard has no negative price, so what is taken off has a negative quantity.
    let quantity = if item.unit_price < Decimal::ZERO { -item.quantity } else { item.quantity };
    let tax = [
        text("TypeCode", "VAT"),
        text("CategoryCode", category(line.tax.kind.unwrap_or_default(), rate)),
        text("RateApplicablePercent", rate.normalize()),
    ];
    let discount = |amount: Decimal| {
        group(
            "SpecifiedTradeAllowanceCharge",
            [
                group("ChargeIndicator", [Xml("<udt:Indicator>false</udt:Indicator>".to_owned())]),
                maybe(line.discount_percent, |percent| {
                    Xml::from_iter([
                        text("CalculationPercent", percent.normalize()),
                        text("BasisAmount", line.gross()),
                    ])
                }),
                text("ActualAmount", amount),
                text("Reason", "Discount"),
            ],
        )
    };
    group(
        "IncludedSupplyChainTradeLineItem",
        [
            group("AssociatedDocumentLineDocument", [text("LineID", number)]),
            group("SpecifiedTradeProduct", [text("Name", &item.description)]),
            group(
                "SpecifiedLineTradeAgreement",
                [group("NetPriceProductTradePrice", [text("ChargeAmount", item.unit_price.abs())])],
            ),
            // C62 is the code for "one".
            group(
                "SpecifiedLineTradeDelivery",
                [text(r#"BilledQuantity unitCode="C62""#, quantity.normalize())],
            ),
            group(
                "SpecifiedLineTradeSettlement",
                [
                    group("ApplicableTradeTax", tax),
                    maybe(line.discount, discount),
                    group(
                        "SpecifiedTradeSettlementLineMonetarySummation",
                        [text("LineTotalAmount", item.amount)],
                    ),
                ],
            ),
        ],
    )
}

/// A tax number that starts with a country's letters is a VAT number. Greece and Northern Ireland have their own.
fn vat_number(typed: &str) -> Option<String> {
    let number = typed.replace([' ', '.', '-'], "").to_uppercase();
    let prefix = number.get(..2)?;
    (["EL", "XI"].contains(&prefix) || country::name(prefix).is_some()).then_some(number)
}

fn party(tag: &str, party: &Party, is_seller: bool) -> Xml {
    let vat = party.tax_number.as_deref().and_then(vat_number);
    let other_number = party.tax_number.as_ref().filter(|_| vat.is_none());
    let lines: Vec<&str> = party
        .address
        .iter()
        .flat_map(|address| address.lines())
        .filter(|line| !line.trim().is_empty())
        .collect();
    let address = [
        maybe(lines.first(), |line| text("LineOne", line)),
        maybe(lines.get(1), |line| text("LineTwo", line)),
        maybe(lines.get(2..).filter(|rest| !rest.is_empty()), |rest| text("LineThree", rest.join(", "))),
        maybe(party.country.as_ref(), |code| text("CountryID", code)),
    ];
    let registration = |tag: &str, number: &str| group("SpecifiedTaxRegistration", [text(tag, number)]);
    group(
        tag,
        [
            text("Name", &party.name),
            maybe(other_number, |number| group("SpecifiedLegalOrganization", [text("ID", number)])),
            group("PostalTradeAddress", address),
            maybe(party.email.as_ref(), |email| {
                group("URIUniversalCommunication", [text(r#"URIID schemeID="EM""#, email)])
            }),
            maybe(vat.as_ref(), |number| registration(r#"ID schemeID="VA""#, number)),
            maybe(other_number.filter(|_| is_seller), |number| registration(r#"ID schemeID="FC""#, number)),
        ],
    )
}

fn tax_group(taxes: &TaxGroup, amount: impl Fn(Decimal) -> Decimal) -> Xml {
    let reason = (taxes.kind != TaxKind::Rate).then(|| taxes.wordings.join(" "));
    group(
        "ApplicableTradeTax",
        [
            text("CalculatedAmount", amount(taxes.tax)),
            text("TypeCode", "VAT"),
            maybe(reason, |reason| text("ExemptionReason", reason)),
            text("BasisAmount", amount(taxes.net)),
            text("CategoryCode", category(taxes.kind, taxes.rate)),
            text("RateApplicablePercent", taxes.rate.normalize()),
        ],
    )
}

fn settlement(paper: &Paper) -> Xml {
    let invoice = &paper.invoice;
    let amount = |value: Decimal| invoice.currency.round(value);
    // 30 is the code for a bank transfer.
    let transfer = |typed: &String| {
        let compact = typed.replace(' ', "").to_uppercase();
        let account = if super::iban::is_valid(&compact) {
            text("IBANID", compact)
        } else {
            text("ProprietaryID", typed)
        };
        group(
            "SpecifiedTradeSettlementPaymentMeans",
            [text("TypeCode", 30), group("PayeePartyCreditorFinancialAccount", [account])],
        )
    };
    let period = [
        maybe(invoice.work_from, |day| date("StartDateTime", "udt", day)),
        maybe(invoice.work_to, |day| date("EndDateTime", "udt", day)),
    ];
    let due = if paper.shows_balance() { invoice.balance } else { invoice.total };
    let sums = [
        text("LineTotalAmount", amount(invoice.subtotal)),
        text("TaxBasisTotalAmount", amount(invoice.subtotal)),
        text(
            &format!(r#"TaxTotalAmount currencyID="{}""#, escaped(invoice.currency.code())),
            amount(invoice.tax),
        ),
        text("GrandTotalAmount", amount(invoice.total)),
        maybe(paper.shows_balance().then_some(invoice.total - due), |paid| {
            text("TotalPrepaidAmount", amount(paid))
        }),
        text("DuePayableAmount", amount(due)),
    ];
    group(
        "ApplicableHeaderTradeSettlement",
        [
            maybe(invoice.number.as_ref(), |number| text("PaymentReference", number)),
            text("InvoiceCurrencyCode", invoice.currency.code()),
            maybe(paper.seller.bank_account.as_ref().filter(|_| !invoice.is_credit_note()), transfer),
            paper.taxes.iter().map(|taxes| tax_group(taxes, amount)).collect(),
            maybe(invoice.work_from.or(invoice.work_to), |_| group("BillingSpecifiedPeriod", period)),
            maybe(invoice.due_on, |day| {
                group("SpecifiedTradePaymentTerms", [date("DueDateDateTime", "udt", day)])
            }),
            group("SpecifiedTradeSettlementHeaderMonetarySummation", sums),
            maybe(paper.original.as_ref(), |original| {
                let number = text("IssuerAssignedID", original.number.as_deref().unwrap_or_default());
                group(
                    "InvoiceReferencedDocument",
                    [number, maybe(original.issued_on, |day| date("FormattedIssueDateTime", "qdt", day))],
                )
            }),
        ],
    )
}
