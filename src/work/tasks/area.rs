use crate::access::areas::Area;

pub const AREA: Area = Area { name: "Tasks", tables: &[], row_kinds: &[], belongings: &[] };
