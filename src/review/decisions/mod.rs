//! Approving, rejecting and reopening a script.

pub mod actions;
pub mod api;
pub mod model;
pub mod pages;
mod store;

pub use store::{doubt_about_findings, history};

use super::scripts::{guard::guard_script, model::Script};
use crate::{
    access::{RowActions, See, refusal_in},
    input::Options,
};

pub(crate) const ACTIONS: RowActions = RowActions {
    table: "scripts",
    ask: |tx, id| {
        Box::pin(async move {
            let script = guard_script::<See<Script>>(tx, id).await?;
            let ask = |(verdict, _, label): &(model::Verdict, &str, &'static str)| {
                Ok((*label, refusal_in(verdict.check(&tx.user, &script))?))
            };
            model::Verdict::ALL.iter().map(ask).collect()
        })
    },
};
