use serde::Deserialize;
use uuid::Uuid;

use crate::input::{Field, Reader, parse, phone};

pub const NAME: Field = Field::new("name", "Name");
pub const ROLE: Field = Field::new("role", "Role").up_to(100);
pub const EMAIL: Field = Field::new("email", "E-mail").up_to(254);
pub const PHONE: Field = Field::new("phone", "Phone number").up_to(40);

/// The most contacts that one customer can have. `limit_contacts` in rules.sql refuses any more.
pub const MAX_CONTACTS: usize = 50;

/// What a contact's form holds.
#[derive(Clone, Default, Deserialize)]
pub struct Details {
    pub name: String,
    pub role: Option<String>,
    pub email: Option<String>,
    pub phone: Option<String>,
}

impl Details {
    pub fn read(f: &mut Reader) -> Self {
        Self { name: f.required(NAME, parse::line), ..Self::default() }.edited(f)
    }

    /// A field that was not sent stays as it is.
    pub fn edited(self, f: &mut Reader) -> Self {
        Self {
            name: f.or_saved(NAME, self.name, |f, field| f.required(field, parse::line)),
            role: f.or_saved(ROLE, self.role, |f, field| f.optional(field, parse::line)),
            email: f.or_saved(EMAIL, self.email, |f, field| f.optional(field, parse::email)),
            phone: f.or_saved(PHONE, self.phone, |f, field| f.optional(field, phone::parse)),
        }
    }

    pub fn in_one_line(&self) -> String {
        let parts = [Some(&self.name), self.role.as_ref(), self.email.as_ref(), self.phone.as_ref()];
        parts.into_iter().flatten().map(String::as_str).collect::<Vec<_>>().join(", ")
    }
}

#[derive(Clone, Deserialize)]
pub struct Contact {
    pub id: Uuid,
    #[serde(flatten)]
    pub details: Details,
    pub version: i32,
}

/// Encoded, so that a `?` in the address can't add a subject or a recipient.
pub fn mail_link(address: &str) -> String {
    let encoded: String = form_urlencoded::byte_serialize(address.as_bytes()).collect();
    format!("mailto:{}", encoded.replace("%40", "@"))
}
