//! SCIM 2.0 (RFC 7643 and 7644), with which an identity provider keeps members and their roles in step.
//!
//! Every change goes the same way: the resource is read as JSON, the request is applied to that JSON, and whatever
//! then differs is saved through the functions that the pages use. So the rules of managing access hold here too.

mod discovery;
mod document;
mod filter;
mod groups;
mod patch;
mod protocol;
mod routes;
mod store;
mod users;

pub(super) use routes::routes;
