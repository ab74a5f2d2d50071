use crate::access::areas::Area;

pub const AREA: Area = Area { name: "Attendance", tables: &[], row_kinds: &[], belongings: &[] };
