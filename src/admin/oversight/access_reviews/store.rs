use uuid::Uuid;

use super::model::{AccessReview, CLOSED, Item};
use crate::{
    access::Acting,
    admin::oversight::history::model::Period,
    error::{AppError, Result},
};

/// With a period, those that were open in it.
pub async fn reviews(tx: &mut Acting, period: Option<Period>) -> Result<Vec<AccessReview>> {
    let query = sqlx::query_as("select * from list_access_reviews(null, $1, $2) limit 200");
    let (first, last) = period.map(|period| (period.first, period.last)).unzip();
    Ok(query.bind(first).bind(last).fetch_all(tx.conn()).await?)
}

pub async fn guard_review(tx: &mut Acting, id: Uuid) -> Result<AccessReview> {
    Ok(sqlx::query_as("select * from list_access_reviews($1, null, null)")
        .bind(id)
        .fetch_one(tx.conn())
        .await?)
}

pub async fn guard_open_review(tx: &mut Acting, id: Uuid) -> Result<AccessReview> {
    Some(guard_review(tx, id).await?)
        .filter(|review| review.closed_at.is_none())
        .ok_or_else(|| AppError::conflict(CLOSED))
}

/// The undecided come first, and then the drops.
pub async fn items(tx: &mut Acting, review: &AccessReview) -> Result<Vec<Item>> {
    let query = sqlx::query_as(
        "select * from list_review_items($1) order by takes_away, is_kept nulls first, person, user_id, description",
    );
    Ok(query.bind(review.id).fetch_all(tx.conn()).await?)
}

/// Of every open review. The undecided come first.
pub async fn my_items(tx: &mut Acting, most: i64) -> Result<Vec<Item>> {
    let query = sqlx::query_as(
        "select * from list_review_items(null)
         order by takes_away or is_kept is not null, person, user_id, description, id limit $1",
    );
    Ok(query.bind(most).fetch_all(tx.conn()).await?)
}

pub async fn guard_my_item(tx: &mut Acting, id: Uuid) -> Result<Item> {
    Ok(sqlx::query_as("select * from list_review_items(null) where id = $1")
        .bind(id)
        .fetch_one(tx.conn())
        .await?)
}
