pub mod cards;
pub mod printed;
