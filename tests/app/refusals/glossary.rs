pub const REFUSED: super::Refusals = &[];
