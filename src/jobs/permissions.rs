use crate::{
    access::{BuiltInRole::*, Picks, Scope::*},
    permissions,
};

pub use crate::customers::AREA_NAME;

permissions! {
    area: AREA_NAME;

    ProformasView("proformas.view", "see proforma job orders") {
        holders: &[(Admin, All), (Manager, All), (Ops, All), (Finance, All)],
    }
    ProformasCreate("proformas.create", "draft proforma job orders") {
        needs: Some(Self::ProformasView),
        holders: &[(Admin, All), (Manager, All), (Finance, All)],
    }
    ProformasApprove("proformas.approve", "approve proforma job orders") {
        needs: Some(Self::ProformasView),
        holders: &[(Admin, All), (Manager, All)],
    }
    JobsView("jobs.view", "see job orders") {
        holders: &[(Admin, All), (Manager, All), (Ops, All), (Finance, All)],
    }
    CostsFill("costs.fill", "fill in actual costs") {
        needs: Some(Self::JobsView),
        holders: &[(Admin, All), (Manager, All), (Ops, All)],
    }
    RevenueView("revenue.view", "see revenue") {
        holders: &[(Admin, All), (Manager, All), (Finance, All)],
    }
    ProfitView("profit.view", "see profit and margin") {
        needs: Some(Self::RevenueView),
        holders: &[(Admin, All), (Manager, All), (Finance, All)],
    }
    InvoicesView("invoices.view", "see invoices") {
        needs: Some(Self::RevenueView),
        holders: &[(Admin, All), (Finance, All)],
    }
    InvoicesManage("invoices.manage", "manage invoices") {
        needs: Some(Self::InvoicesView),
        holders: &[(Admin, All), (Finance, All)],
    }
    RatesManage("rates.manage", "set billing rates") {
        needs: Some(Self::RevenueView),
        holders: &[(Admin, All), (Finance, All)],
        kin: Some(Self::InvoicesManage),
        picks: Picks::MembersAndLeavers,
    }
    LabourManage("labour.manage", "see and set what people's hours cost") {
        needs: Some(Self::ProfitView),
        holders: &[(Admin, All), (Finance, All)],
        kin: Some(Self::InvoicesManage),
        picks: Picks::MembersAndLeavers,
    }
}
