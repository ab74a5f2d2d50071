//! The app over HTTP, on a real schema. Each test gets its own copy of the demo database.

// Helpers fail a test by panicking, as the tests themselves do.
#![allow(clippy::unwrap_used, clippy::expect_used, clippy::panic)]

mod attendance;
mod audit_log;
mod calls;
mod command_line;
mod customers;
mod dashboards;
mod documents;
mod durability;
mod entries;
mod explanations;
mod exports;
mod file_limits;
mod folding;
mod fuzz;
mod generated;
mod glossary;
mod grants;
mod grid;
mod import_sheets;
mod imports;
mod inbox;
mod invitations;
mod invoices;
mod jobs;
mod layers;
mod leaving;
mod managing_access;
mod model;
mod new_permissions;
mod openapi;
mod operations;
mod organization;
mod overlaps;
mod overrides;
mod profile;
mod projects;
mod promises;
mod recovery;
mod refusals;
mod released;
mod review;
mod row_security;
mod script_files;
mod search;
mod sign_in;
mod sign_on;
mod sql;
mod support;
mod tasks;
mod teams;
mod transfers;
mod users_and_roles;
mod view_as;
