pub const PUBLIC: &[&str] = &[];

pub const REFUSED: super::Refusals = &[];
