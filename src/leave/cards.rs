use leptos::prelude::*;

use super::requests::{self, model::request_url};
use crate::{
    access::{Acting, Permission},
    error::Result,
    ui::ShortList,
};

/// Nothing while no request waits, so that a firm which keeps no leave here sees no trace of it.
pub async fn waiting(tx: &mut Acting) -> Result<Vec<Children>> {
    if !tx.user.has_permission(Permission::LeaveApprove) {
        return Ok(Vec::new());
    }
    let waiting = requests::waiting_for_me(tx).await?;
    let items: Vec<_> = (waiting.items.iter())
        .map(|asked| {
            (request_url(asked.id), format!("{}: {}", asked.person, asked.kind), asked.span.in_words())
        })
        .collect();
    let href = "/leave/requests?status=pending".to_owned();
    let card = (!items.is_empty())
        .then(|| ShortList::Queue.card(("Leave waiting for me", ""), href, items, waiting.more));
    Ok(card.into_iter().collect())
}
