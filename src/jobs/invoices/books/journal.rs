//! A period for the accountant: its sums on a page, and its lines in one export.

use axum::response::Response;
use chrono::NaiveDate;
use leptos::prelude::*;

use super::{
    kind_label, read_days,
    store::{self, JournalSum},
};
use crate::{
    access::EffectiveUser,
    error::Result,
    export::{Cell, Download, Exportable},
    http::Visit,
    input::Reader,
    jobs::{
        invoices::{line::Tax, pages::parent},
        orders::model::job_name,
    },
    list::{Dates, Filters, Period},
    money::{Currency, Decimal},
    ui::{Card, Empty, Page, PageHeader, Table},
};

const COLUMNS: &[&str] = &["Type", "Tax rate", ">Net", ">Tax", ">Gross"];
const HEADINGS: [&str; 18] = [
    "Date",
    "Type",
    "Number",
    "Credits invoice",
    "Customer",
    "Customer's tax number",
    "Country",
    "Job order",
    "Description",
    "Quantity",
    "Unit price",
    "Discount",
    "Tax name",
    "Tax rate %",
    "Currency",
    "Net",
    "Tax",
    "Gross",
];

fn days(f: &mut Reader, user: &EffectiveUser) -> (NaiveDate, NaiveDate) {
    read_days(f, user, Dates::month_of(user.today()))
}

pub async fn page(visit: Visit) -> Result<Page> {
    let mut tx = visit.begin().await?;
    let ((from, to), error) = visit.query.read_partly(|f| days(f, &tx.user));
    let sums = store::journal_sums(&mut tx, from, to).await?;
    let period = Period::new(&tx.user, Dates::between(from, to)).bounded();
    let refusal = error.clone();
    let page = Page::new("For the accountant", move || {
        view! {
            <PageHeader
                title="For the accountant"
                lead="The export has each line of these invoices, credit notes and payments, and adds up to the same sums."
                parent=parent()
            />
            <Filters error period export="/invoices/books/export" />
            {sums.is_empty().then(|| view! {
                <div class="card">
                    <Empty title="Nothing in these dates">"An invoice counts on its date, and a payment on its own."</Empty>
                </div>
            })}
            {sums.chunk_by(|a, b| a.currency == b.currency).map(table).collect_view()}
        }
    });
    Ok(page.with_status_of(refusal))
}

/// For sums in one currency.
fn table(sums: &[JournalSum]) -> Option<AnyView> {
    let currency = sums.first()?.currency;
    let row = |sum: &JournalSum| {
        let tax = Tax { rate: sum.tax_rate, name: sum.tax_name.clone(), ..Tax::default() };
        let [net, tax_amount] = [sum.net, sum.tax].map(|amount| amount.map(|amount| currency.amount(amount)));
        view! {
            <tr>
                <td class="lead">{format!("{}s", kind_label(&sum.kind))}</td>
                <td><bdi>{sum.tax_rate.map(|rate| tax.label(rate))}</bdi></td>
                <td class="number" data-label=sum.net.map(|_| "Net")>{net}</td>
                <td class="number" data-label=sum.tax.map(|_| "Tax")>{tax_amount}</td>
                <td class="number" data-label="Gross">{currency.amount(sum.gross)}</td>
            </tr>
        }
        .into_any()
    };
    let rows: Vec<AnyView> = sums.iter().map(row).collect();
    let total =
        |part: fn(&JournalSum) -> Option<Decimal>| currency.amount(sums.iter().filter_map(part).sum());
    let [net, tax, gross] = [total(|sum| sum.net), total(|sum| sum.tax), total(|sum| Some(sum.gross))];
    let card = view! {
        <Card title=format!("In {}", currency.code())>
            <Table columns=COLUMNS>
                {rows}
                <tr class="group">
                    <td class="lead" colspan="2">"Total"</td>
                    <td class="number" data-label="Net">{net}</td>
                    <td class="number" data-label="Tax">{tax}</td>
                    <td class="number" data-label="Gross">{gross}</td>
                </tr>
            </Table>
            <p class="hint">"What customers owe you changed by the gross total in these dates."</p>
        </Card>
    };
    Some(card.into_any())
}

#[derive(sqlx::FromRow)]
struct JournalLine {
    day: NaiveDate,
    kind: String,
    number: String,
    credited_number: Option<String>,
    customer: String,
    tax_number: Option<String>,
    country: Option<String>,
    job_number: Option<i32>,
    description: Option<String>,
    #[sqlx(flatten)]
    currency: Currency,
    quantity: Option<Decimal>,
    unit_price: Option<Decimal>,
    discount: Option<Decimal>,
    tax_name: Option<String>,
    tax_rate: Option<Decimal>,
    net: Option<Decimal>,
    tax: Option<Decimal>,
    gross: Decimal,
}

impl Exportable for JournalLine {
    const SUBJECT: &'static str = "invoices";

    fn into_cells(self, _: &EffectiveUser) -> Vec<Cell> {
        let amount = |amount: Option<Decimal>| Cell::from(amount.map(|amount| self.currency.round(amount)));
        vec![
            self.day.into(),
            kind_label(&self.kind).to_owned().into(),
            self.number.into(),
            self.credited_number.into(),
            self.customer.into(),
            self.tax_number.into(),
            self.country.into(),
            self.job_number.map(job_name).into(),
            self.description.into(),
            self.quantity.map(|quantity| quantity.normalize()).into(),
            self.unit_price.into(),
            amount(self.discount),
            self.tax_name.into(),
            self.tax_rate.map(|rate| rate.normalize()).into(),
            self.currency.code().to_owned().into(),
            amount(self.net),
            amount(self.tax),
            amount(Some(self.gross)),
        ]
    }
}

pub async fn export(visit: Visit) -> Result<Response> {
    let download = Download::start(&visit).await?;
    let mut tx = visit.begin().await?;
    let (from, to) = visit.query.read(|f| days(f, &tx.user))?;
    let lines = sqlx::query_as::<_, JournalLine>(store::JOURNAL).bind(from).bind(to).fetch(tx.conn());
    let file = download.named(format!("books-{from}-to-{to}")).write(HEADINGS, lines).await?;
    drop(tx);
    file.respond().await
}
