use crate::access::areas::Area;

pub const AREA: Area = Area { name: "Calls", tables: &[], row_kinds: &[], belongings: &[] };
