use crate::{
    access::{BuiltInRole::*, Scope::*},
    permissions,
};

pub const AREA_NAME: &str = "Jobs and invoices";

permissions! {
    area: AREA_NAME;

    CustomersView("customers.view", "see customers") {
        holders: &[(Admin, All), (Manager, All), (Finance, All), (Regulator, All)],
    }
    CustomersManage("customers.manage", "manage customers") {
        needs: Some(Self::CustomersView),
        holders: &[(Admin, All), (Manager, All), (Finance, All)],
    }
}
