//! All that an invoice or a credit note says, and what it still lacks.

use chrono::NaiveDate;
use sqlx::PgConnection;

use super::{
    factur_x,
    line::{InvoiceLine, TaxGroup, TaxKind, tax_groups},
    model::{Invoice, Status},
    parties::Party,
    printed::Printed,
    store,
};
use crate::{
    access::{Acting, Allowed, Permission, See},
    error::Result,
    format,
    jobs::{billing, orders::model::job_name},
    money::{self, Decimal},
};

pub struct Paper {
    pub invoice: Invoice,
    /// The invoice that a credit note credits.
    pub original: Option<Invoice>,
    pub seller: Party,
    pub buyer: Party,
    /// False on a draft, for someone who may not see customers.
    knows_buyer: bool,
    pub lines: Vec<InvoiceLine>,
    pub taxes: Vec<TaxGroup>,
    logo: Option<Vec<u8>>,
    today: NaiveDate,
}

impl Paper {
    pub async fn load(tx: &mut Acting, invoice: &Allowed<See<Invoice>>) -> Result<Self> {
        let (sees_customers, today) = (tx.user.has_permission(Permission::CustomersView), tx.user.today());
        Self::of(tx.conn(), Invoice::clone(invoice), sees_customers, today).await
    }

    /// An issued invoice has its own copy of both parties. A draft shows them as they are now.
    pub async fn of(
        connection: &mut PgConnection,
        invoice: Invoice,
        sees_customers: bool,
        today: NaiveDate,
    ) -> Result<Self> {
        let is_draft = invoice.status == Status::Draft;
        let (seller, buyer) = if is_draft {
            (
                Party::seller(connection).await?,
                Party::customer(connection, invoice.customer_id, sees_customers).await?,
            )
        } else {
            Party::frozen(connection, &invoice).await?
        };
        let original = match invoice.credited_id {
            Some(id) => Some(store::load(connection, id).await?),
            None => None,
        };
        let lines = store::lines(connection, &invoice).await?;
        let taxes = tax_groups(&lines, invoice.tax_rate, invoice.currency);
        let logo = seller.logo(connection).await?;
        Ok(Self {
            invoice,
            original,
            seller,
            buyer,
            knows_buyer: sees_customers || !is_draft,
            lines,
            taxes,
            logo,
            today,
        })
    }

    fn lacks_buyers_tax_number(&self) -> bool {
        let is_reversed = self.taxes.iter().any(|group| group.kind == TaxKind::ReverseCharge);
        self.knows_buyer && is_reversed && self.buyer.tax_number.is_none()
    }

    /// What an accountant would send it back for. The seller's free text may hold any of their details.
    pub fn missing_details(&self) -> Vec<String> {
        let lacks = |detail: &Option<String>| detail.is_none() && self.seller.details.is_none();
        named([
            (lacks(&self.seller.address), "your address"),
            (lacks(&self.seller.tax_number), "your tax number"),
            (lacks(&self.seller.bank_account), "your bank account"),
            (self.knows_buyer && self.buyer.address.is_none(), "the customer's address"),
            (self.lacks_buyers_tax_number(), "the customer's tax number"),
        ])
    }

    /// Why its PDF can hold no e-invoice, as a sentence.
    pub fn e_invoice_obstacle(&self) -> Option<String> {
        let currency = self.invoice.currency;
        if currency.decimals() > 2 {
            return Some(format!("The standard takes two decimal places, and {} has more.", currency.code()));
        }
        let missing = named([
            (self.seller.country.is_none(), "your country"),
            (self.seller.tax_number.is_none(), "your tax number"),
            (self.knows_buyer && self.buyer.country.is_none(), "the customer's country"),
            (self.lacks_buyers_tax_number(), "the customer's tax number"),
        ]);
        let opening = if self.invoice.status == Status::Draft { "It needs" } else { "It was issued without" };
        (!missing.is_empty()).then(|| format!("{opening} {}.", format::listed(&missing)))
    }

    /// Whether something has been taken off it, and something is still owed.
    pub fn shows_balance(&self) -> bool {
        self.invoice.status == Status::Sent && self.invoice.balance != self.invoice.total
    }

    pub fn file_name(&self) -> String {
        let kind = if self.invoice.is_credit_note() { "credit-note" } else { "invoice" };
        format!("{kind}-{}", self.invoice.number.as_deref().unwrap_or("draft").replace('/', "-"))
    }

    /// With what only its PDF has: the timesheet, if it was drafted with one.
    pub async fn for_pdf(&self, connection: &mut PgConnection) -> Result<Printed> {
        let timesheet = billing::timesheet(connection, self.invoice.id).await?;
        Ok(Printed { timesheet, ..self.printed() })
    }

    pub fn printed(&self) -> Printed {
        let invoice = &self.invoice;
        let warning = match invoice.status {
            Status::Draft => Some("Not issued yet. Please do not pay it.".to_owned()),
            _ => invoice.void_reason.as_ref().map(|reason| format!("Void: {reason}")),
        };
        let wordings = self.taxes.iter().flat_map(|group| group.wordings.iter().cloned());
        let note = invoice
            .note
            .iter()
            .map(|note| if invoice.is_credit_note() { format!("Reason: {note}") } else { note.clone() });
        let notes: Vec<String> = wordings.chain(note).collect();
        let has_e_invoice = invoice.is_in_force() && self.e_invoice_obstacle().is_none();
        Printed {
            title: invoice.title(),
            warning,
            facts: self.facts(),
            lines: self.lines.iter().map(|line| line.item.clone()).collect(),
            remarks: self.lines.iter().map(|line| self.remark(line)).collect(),
            sums: self.sums(),
            note: (!notes.is_empty()).then(|| notes.join("\n")),
            logo: self.logo.clone(),
            e_invoice: has_e_invoice.then(|| factur_x::xml(self)),
            ..Printed::between(
                &self.seller,
                &self.buyer,
                invoice.currency,
                invoice.issued_on.unwrap_or(self.today),
            )
        }
    }

    fn facts(&self) -> Vec<(&'static str, String)> {
        let invoice = &self.invoice;
        let due = invoice.due_on.map_or("By the payment terms".to_owned(), format::date);
        let credits = |original: &Invoice| {
            Some(format!("{} of {}", original.title(), format::date(original.issued_on?)))
        };
        let facts = [
            ("Issued", invoice.issued_on.map(format::date)),
            ("Due", (!invoice.is_credit_note()).then_some(due)),
            ("Credits", self.original.as_ref().and_then(credits)),
            ("Job order", invoice.job_number.map(job_name)),
            ("Your order", invoice.order_number.clone()),
            ("Work", invoice.subject.clone()),
            ("Dates of work", format::period(invoice.work_from, invoice.work_to)),
        ];
        facts.into_iter().filter_map(|(label, value)| Some((label, value?))).collect()
    }

    /// Its discount, and its tax where the lines have several.
    fn remark(&self, line: &InvoiceLine) -> Option<String> {
        let discount = line.discount.map(|amount| {
            let share = line.discount_percent.map(|percent| format!(" ({}%)", money::quantity(percent)));
            format!(
                "Less a discount of {}{}",
                self.invoice.currency.amount(amount),
                share.unwrap_or_default()
            )
        });
        let tax = (self.taxes.len() > 1).then(|| line.tax.label(self.invoice.tax_rate));
        let parts: Vec<String> = discount.into_iter().chain(tax).collect();
        (!parts.is_empty()).then(|| parts.join(" · "))
    }

    fn sums(&self) -> Vec<(String, String)> {
        let invoice = &self.invoice;
        let mut sums: Vec<(String, Decimal)> = vec![("Subtotal".to_owned(), invoice.subtotal)];
        for group in &self.taxes {
            let basis = (self.taxes.len() > 1).then(|| format!(" on {}", invoice.currency.amount(group.net)));
            sums.push((format!("{}{}", group.label, basis.unwrap_or_default()), group.tax));
        }
        sums.push((
            if invoice.is_credit_note() { "Total credited" } else { "Total" }.to_owned(),
            invoice.total,
        ));
        if self.shows_balance() {
            let taken_off =
                [("Credited", invoice.credited), ("Paid", invoice.paid), ("Waived", invoice.written_off)];
            let taken_off = taken_off.into_iter().filter(|(_, amount)| !amount.is_zero());
            sums.extend(taken_off.map(|(label, amount)| (label.to_owned(), -amount)));
            sums.push(("Balance due".to_owned(), invoice.balance));
        }
        sums.into_iter().map(|(label, amount)| (label, invoice.currency.money(amount))).collect()
    }
}

fn named<const N: usize>(details: [(bool, &str); N]) -> Vec<String> {
    details.into_iter().filter(|(is_missing, _)| *is_missing).map(|(_, name)| name.to_owned()).collect()
}
