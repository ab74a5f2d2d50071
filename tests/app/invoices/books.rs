//! Random steps on jobs, invoices and payments, across New Year. After each, the books must balance.

use std::collections::BTreeSet;

use vantage::money::Decimal;

use super::{lines, new_job};
use crate::support::{Client, Dice, TestApp, effort};

/// The sum of a column of an export, over the rows whose "Type" is one of `kinds`, or over all.
async fn sum(owner: &Client<'_>, path: &str, column: &str, kinds: &[&str]) -> Decimal {
    let file = owner.get(path).await.ok();
    let mut reader = csv::Reader::from_reader(file.body.trim_start_matches('\u{feff}').as_bytes());
    let headings = reader.headers().unwrap().clone();
    let place = |name: &str| headings.iter().position(|heading| heading == name);
    let [column, kind] = [column, "Type"].map(place);
    let rows = reader
        .records()
        .map(Result::unwrap)
        .filter(|row| kinds.is_empty() || kinds.contains(&&row[kind.unwrap()]));
    rows.filter_map(|row| row[column.unwrap()].parse::<Decimal>().ok()).sum()
}

/// What each job earns, worked out afresh from its invoices and in another way than the product does.
const JOBS_THAT_DIFFER: &str = "
    select j.number from jobs_here j, lateral (
        select coalesce(sum(case when credited_id is null then subtotal else -subtotal end), 0) as billed,
               coalesce(sum((select sum(amount + coalesce(discount, 0)) from invoice_lines where invoice_id = i.id))
                        filter (where credited_id is null), 0) as ever_covered,
               coalesce(sum((select sum(round(amount * i.subtotal / i.total, 2)) from payments
                             where invoice_id = i.id and kind = 'write_off' and reversed_at is null)), 0) as lost
        from invoices_here i where job_id = j.id and status in ('sent', 'paid')) i
    where revenue <> billed - lost + case when j.status in ('closed', 'cancelled') then 0 else
        greatest((select sum(amount) from job_revenue_lines where job_id = j.id) - ever_covered, 0) end";

const GAPS: &str = "
    select number from (
        select number, row_number() over (partition by org_id, left(number, -4) order by number) as place
        from invoices where number is not null) numbered
    where right(number, 4)::integer <> place";

async fn assert_balanced(app: &TestApp, owner: &Client<'_>, step: &str) {
    const ALL: &str = "from=2000-01-01&to=2100-01-01";
    let books = format!("/invoices/books/export?{ALL}");
    let receivables = sum(owner, "/invoices/receivables/export", "Total", &[]).await;
    assert_eq!(sum(owner, &books, "Gross", &[]).await, receivables, "{step}");
    assert_eq!(sum(owner, "/invoices/export", "Balance", &[]).await, receivables, "{step}");
    let figures = "select (select sum(gross) from ledger),
                          (select sum(tax * case when credited_id is null then 1 else -1 end)
                           from invoices_here where status in ('sent', 'paid')),
                          (select sum(revenue) from jobs_here where status <> 'active')
                          + (select sum(net) from journal('2000-01-01', '2100-01-01') where job_number is null)";
    let figures = app.sql_as("owner", figures).await.unwrap();
    let expected = [
        receivables,
        sum(owner, &books, "Tax", &["Invoice", "Credit note"]).await,
        sum(owner, &format!("/reports/pnl/export?{ALL}"), "Revenue", &[]).await,
    ];
    assert_eq!(
        figures.split('|').map(|text| text.parse().unwrap()).collect::<Vec<Decimal>>(),
        expected,
        "{step}"
    );
    assert_eq!(app.sql_as("owner", &format!("{JOBS_THAT_DIFFER}; {GAPS}")).await.unwrap(), "", "{step}");
}

/// Each step, and the rows that it may be tried on. Only those made here are chosen.
const STEPS: &[(&str, &str)] = &[
    ("invoices/create job_id=$&deposit_percent=20&tax_rate=7.7", "job_orders where status = 'active'"),
    ("invoices/create job_id=$&LINES", "job_orders where status = 'completed'"),
    ("invoices/create job_id=$", "job_orders where status = 'completed'"),
    ("invoices/create customer_id={harbor_customer}&LINES", "job_orders where true"),
    ("invoices/issue id=$", "invoices where status = 'draft'"),
    ("invoices/issue id=$", "invoices where status = 'draft'"),
    ("invoices/issue id=$", "invoices where status = 'draft'"),
    ("invoices/void id=$", "invoices where status = 'sent' or credited_id is not null"),
    ("invoices/credit id=$", "invoices where status in ('sent', 'paid') and credited_id is null"),
    ("invoices/credit id=$&line_description_1=A&line_price_1=AMOUNT", "invoices where status = 'sent'"),
    ("invoices/credit id=$", "invoices where id in (select invoice_id from payments where kind = 'payment')"),
    ("invoices/pay id=$&amount=AMOUNT", "invoices where status = 'sent'"),
    ("payments/create invoice_id=$&amount=AMOUNT", "invoices where status = 'sent'"),
    ("invoices/write_off id=$&amount=AMOUNT", "invoices where status = 'sent'"),
    ("invoices/refund id=$&amount=0.01", "invoices where is_overpaid"),
    ("payments/reverse id=$", "payments where reversed_at is null"),
    ("jobs/costs id=$&actual_1=AMOUNT&_complete=1", "job_orders where status = 'active'"),
    ("jobs/cancel id=$", "job_orders where status = 'active'"),
    ("jobs/close id=$", "job_orders where status in ('completed', 'invoiced')"),
    ("jobs/resume id=$", "job_orders where status = 'closed'"),
];

#[tokio::test]
async fn the_books_balance_after_any_steps() {
    let app = TestApp::start().await;
    let owner = app.sign_in("owner").await;
    let (mut dice, mut taken) = (Dice::new(effort::seed(), 0), BTreeSet::new());
    let first = app.sql("select new_id()").await;
    let turns = effort::rounds(240, 3000);
    for turn in 0..turns {
        if turn == 0 || turn == turns / 2 {
            let day = if turn == 0 { "2090-12-31" } else { "2091-01-01" };
            app.sql(&format!("create or replace function today_here() returns date language sql stable return '{day}'::date")).await;
        }
        if turn % 30 == 0 {
            new_job(&app, &owner, 1000, 400).await;
        }
        let (step, rows) = dice.pick(STEPS);
        let rows = app
            .sql(&format!("select id from (select * from {rows}) r where id > '{first}' order by id"))
            .await;
        let rows: Vec<&str> = rows.lines().collect();
        if rows.is_empty() {
            continue;
        }
        let amount = |dice: &mut Dice| Decimal::new(1 + dice.below(9000) as i64, 2).to_string();
        let typed = [format!("A/3/{}/7%/VAT", amount(&mut dice)), format!("B/0.7/{}//9", amount(&mut dice))];
        let step = (step.replace('$', dice.pick::<&str>(&rows)).replace("AMOUNT", &amount(&mut dice)))
            .replace("LINES", &lines(&[&typed[0], &typed[1]]));
        let answer = owner.send(&format!("POST /api/{step}&reason=R")).await;
        assert!([200, 403, 422].contains(&answer.status), "turn {turn}: {step}: {}", answer.body);
        if answer.status == 200 {
            taken.insert(step.split(' ').next().unwrap().to_owned());
            assert_balanced(&app, &owner, &format!("turn {turn}: {step}")).await;
        }
    }
    let all: BTreeSet<String> =
        STEPS.iter().map(|(step, _)| step.split(' ').next().unwrap().to_owned()).collect();
    assert_eq!(taken, all, "the walk must take every step");
    let series =
        "select string_agg(distinct left(number, -5), ' ') from invoices where issued_on > '2090-01-01'";
    assert_eq!(app.sql(series).await, "2090 2091 CN-2090 CN-2091");
}

#[tokio::test]
async fn a_statement_and_the_accountants_page_show_what_the_exports_add_up_to() {
    let app = TestApp::start().await;
    let finance = app.sign_in("finance").await;
    let owed = "select to_char(sum(balance), 'FM999,999,990.00') from invoices_here";
    let harbor =
        app.sql_as("finance", &format!("{owed} where customer_id = '{{harbor_customer}}'")).await.unwrap();
    let path = "/invoices/statements/{harbor_customer}";
    finance.get(path).await.says(&format!("Closing balance {harbor}")).lacks("987,654");
    assert!(super::pdf_text(&finance, path).await.contains(&format!("Closing balance EUR {harbor}")));
    let all = app.sql_as("finance", owed).await.unwrap();
    finance.get("/invoices/books?from=2000-01-01").await.says(&format!("{all} What customers owe you"));
    finance.get("/invoices?from=2000-01-01&to=2000-12-31").await.ok().lacks("987,654");
}
