pub mod area;
pub mod guard;
pub mod model;
