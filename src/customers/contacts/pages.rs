use leptos::{prelude::*, server_fn::ServerFn};
use uuid::Uuid;

use super::{
    actions::{AddContact, RemoveContact, UpdateContact},
    model::{Contact, Details, EMAIL, MAX_CONTACTS, NAME, PHONE, ROLE, mail_link},
};
use crate::{
    customers::guard::CUSTOMER,
    input::phone,
    ui::{Card, Confirm, Dialog, DialogButtons, Form, Hidden, Input, Version},
};

#[component]
pub fn Contacts(customer: Uuid, contacts: Vec<Contact>, can_manage: bool) -> impl IntoView {
    let can_add = can_manage && contacts.len() < MAX_CONTACTS;
    let aside = move || can_add.then(|| view! { <Add customer /> });
    let body = move || {
        if contacts.is_empty() {
            return view! { <p class="muted">"No contacts yet."</p> }.into_any();
        }
        let items = contacts.into_iter().map(|contact| item(contact, can_manage));
        view! { <ul class="contacts">{items.collect_view()}</ul> }.into_any()
    };
    view! { <Card title="Contacts" aside>{body()}</Card> }.into_any()
}

fn item(contact: Contact, can_manage: bool) -> AnyView {
    let Details { name, role, email, phone } = contact.details.clone();
    let email = email.map(|address| {
        let href = mail_link(&address);
        view! { <a href=href dir="ltr">{address}</a> }
    });
    let phone = phone.map(|number| {
        let href = phone::link(&number);
        view! { <a href=href dir="ltr">{number}</a> }
    });
    view! {
        <li>
            <div class="person">
                <strong><bdi>{name}</bdi></strong>
                {role.map(|role| view! { <small><bdi>{role}</bdi></small> })}
                {email} {phone}
            </div>
            {can_manage.then(|| view! { <Change contact /> })}
        </li>
    }
    .into_any()
}

#[component]
fn Add(customer: Uuid) -> impl IntoView {
    view! {
        <Dialog id="new-contact" button="Add contact" title="Add a contact">
            <Form id="new-contact" action=AddContact::PATH>
                <Hidden name=CUSTOMER.name value=customer />
                <Inputs details=Details::default() />
                <DialogButtons submit="Save contact" />
            </Form>
        </Dialog>
    }
    .into_any()
}

#[component]
fn Change(contact: Contact) -> impl IntoView {
    let Contact { id, details, version } = contact;
    let name = details.name.clone();
    view! {
        <div class="actions">
            <Dialog id=format!("contact-{id}") button="Edit" title="Edit this contact">
                <Form id=format!("contact-{id}") action=UpdateContact::PATH>
                    <Version id version />
                    <Inputs details />
                    <DialogButtons submit="Save contact" />
                </Form>
            </Dialog>
            <Confirm
                id=format!("remove-contact-{id}")
                action=RemoveContact::PATH
                button="Remove"
                question="Remove this contact?"
                answer="Remove contact"
            >
                <Version id version />
                <p><bdi>{name}</bdi> " will no longer be listed for this customer."</p>
            </Confirm>
        </div>
    }
    .into_any()
}

#[component]
fn Inputs(details: Details) -> impl IntoView {
    view! {
        <Input field=NAME value=details.name />
        <Input field=ROLE value=details.role.unwrap_or_default() placeholder="Such as accounts payable" />
        <Input field=EMAIL kind="email" value=details.email.unwrap_or_default() />
        <Input field=PHONE kind="tel" value=details.phone.unwrap_or_default() />
    }
    .into_any()
}
