//! Script review: a script is checked against the glossary, decided, and reported on.

pub mod area;
pub mod decisions;
pub mod extract;
pub mod findings;
pub mod glossary;
pub mod matching;
pub mod reports;
pub mod scripts;
