//! The access rules, written a second time and held against the product on generated organizations.

mod actions;
mod choose;
mod compare;
mod coverage;
mod generate;
mod product;
mod rules;
mod run;
mod step;
mod sweeps;

use run::{Walls, play};

use crate::support::{Dice, effort::rounds};

#[tokio::test]
async fn requests_the_database_and_why_agree_with_the_model() {
    play(Walls::Both, rounds(1, 5), [1, 1]).await;
}

#[tokio::test]
async fn the_guards_alone_agree_with_the_model() {
    play(Walls::GuardsAlone, rounds(1, 5), [1, 3]).await;
}

#[tokio::test]
async fn the_database_alone_agrees_with_the_model() {
    play(Walls::DatabaseAlone, rounds(1, 8), [2, 5]).await;
}
