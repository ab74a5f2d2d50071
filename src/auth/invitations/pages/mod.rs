mod accept;
mod pending;

pub use accept::accept;
pub use pending::pending;
