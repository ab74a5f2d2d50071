//! Customers and their contacts from a spreadsheet.

use leptos::{prelude::*, server_fn::ServerFn};

use super::{
    contacts::{self, model as contact},
    model::{ADDRESS, COUNTRY, CURRENCY, Details, INVOICE_EMAIL, Manage, NAME, TAX_NUMBER, TERMS},
    store::{self, guard_customer},
};
use crate::{
    access::{Acting, Permission},
    error::{AppError, Result},
    folding::fold,
    http::{Done, FormPost, Post, Visit},
    input::{Field, Fields, Reader, parse},
    sheet_import::{self, Column, Importer, Outcome},
    ui::Page,
};

const CONTACT: Field = Field::new("contact", "Contact");

const IMPORTER: Importer = Importer {
    rows: "customers",
    list: ("/customers", "Customers"),
    action: ImportCustomers::PATH,
    rules: "For a customer with several contacts, write one line for each. A customer who is here already keeps \
            their details, and only gains the contacts that they lack.",
    columns: &[
        Column::text(NAME, &["customer", "customername", "company", "companyname", "client", "clientname"])
            .required(),
        Column::text(ADDRESS, &["billingaddress", "postaladdress"]),
        Column::text(TAX_NUMBER, &["taxid", "vat", "vatnumber", "vatid"]),
        Column::text(TERMS, &["paymenttermsindays", "terms"]),
        Column::text(COUNTRY, &["countrycode"]),
        Column::text(CURRENCY, &["currencycode"]),
        Column::text(INVOICE_EMAIL, &["invoiceemail", "billingemail"]),
        Column::text(CONTACT, &["contactname", "contactperson"]),
        Column::text(contact::ROLE, &["contactrole", "jobtitle", "position"]),
        Column::text(contact::EMAIL, &["emailaddress", "contactemail", "mail"]),
        Column::text(contact::PHONE, &["phone", "contactphone", "telephone", "mobile"]),
    ],
    add: |tx, row| Box::pin(add(tx, row)),
};

pub async fn page(visit: Visit) -> Result<Page> {
    visit.user()?.require_permission(Permission::CustomersManage)?;
    Ok(sheet_import::page(&IMPORTER))
}

#[server(endpoint = "customers/import", protocol = FormPost, input_derive = ())]
pub async fn import_customers(post: Post) -> Result<Done, AppError> {
    sheet_import::run(&IMPORTER, post.require(Permission::CustomersManage)?).await
}

/// An address or a number with no person beside it becomes a contact under the customer's own name.
fn read_contact(f: &mut Reader, customer: &str) -> Option<contact::Details> {
    let name = f.optional(CONTACT, parse::line);
    // This also reads `name`, which is the customer's here, and is replaced below.
    let details = contact::Details::default().edited(f);
    let has_any = name.is_some() || details.email.is_some() || details.phone.is_some();
    has_any.then(|| contact::Details { name: name.unwrap_or_else(|| customer.to_owned()), ..details })
}

async fn add(tx: &mut Acting, row: &Fields) -> Result<Outcome> {
    let (details, contact) = row.read(|f| {
        let details = Details::read(f);
        let contact = read_contact(f, &details.name);
        (details, contact)
    })?;
    let known = store::id_of_name(tx, &details.name).await?;
    let id = match known {
        Some(id) => id,
        None => store::create(tx, &details).await?,
    };
    let customer = guard_customer::<Manage>(tx, id).await?;
    let is_new = |new: &contact::Details| {
        let is_same = |old: &contact::Details| {
            fold(&old.name) == fold(&new.name)
                && (new.email.is_none() || old.email.is_none() || old.email == new.email)
        };
        !customer.contacts.iter().any(|old| is_same(&old.details))
    };
    let contact = contact.filter(is_new);
    if let Some(contact) = &contact {
        contacts::add(tx, &customer, contact).await?;
    }
    Ok(match (known, contact) {
        (None, _) => Outcome::added("New customer", None),
        (Some(_), Some(_)) => Outcome::added("New contact", None),
        (Some(_), None) => Outcome::Known,
    })
}
