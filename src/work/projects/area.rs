use crate::access::areas::Area;

pub const AREA: Area = Area { name: "Projects", tables: &[], row_kinds: &[], belongings: &[] };
