use crate::{
    access::{BuiltInRole::*, Scope::*},
    permissions,
};

pub const AREA_NAME: &str = "Script review";

permissions! {
    area: AREA_NAME;

    ScriptsView("scripts.view", "see scripts") {
        scopes: &[Own, All],
        holders: &[(Admin, All), (Regulator, Own)],
    }
    ScriptsUpload("scripts.upload", "upload scripts") {
        needs: Some(Self::ScriptsView),
        holders: &[(Admin, All), (Regulator, All)],
    }
    ScriptsAssign("scripts.assign", "assign scripts") {
        needs: Some(Self::ScriptsView),
        holders: &[(Admin, All)],
    }
    ScriptsAnalyze("scripts.analyze", "analyze scripts") {
        scopes: &[Own, All],
        needs: Some(Self::FindingsView),
        holders: &[(Admin, All)],
    }
    ScriptsApprove("scripts.approve", "approve scripts") {
        scopes: &[Own, All],
        needs: Some(Self::ScriptsView),
        holders: &[(Admin, All), (Regulator, Own)],
    }
    ScriptsReject("scripts.reject", "reject scripts") {
        scopes: &[Own, All],
        needs: Some(Self::ScriptsView),
        holders: &[(Admin, All), (Regulator, Own)],
    }
    ScriptsSetStatus("scripts.set_status", "set a script's status") {
        scopes: &[Own, All],
        needs: Some(Self::ScriptsView),
        holders: &[(Admin, All)],
    }
    FindingsView("findings.view", "see findings") {
        scopes: &[Own, All],
        needs: Some(Self::ScriptsView),
        holders: &[(Admin, All), (Regulator, Own)],
    }
    FindingsOverride("findings.override", "override findings") {
        scopes: &[Own, All],
        needs: Some(Self::FindingsView),
        holders: &[(Admin, All)],
    }
    GlossaryManage("glossary.manage", "manage the glossary") {
        holders: &[(Admin, All), (Regulator, All)],
    }
    ReportsView("reports.view", "see review reports") {
        scopes: &[Own, All],
        needs: Some(Self::ScriptsView),
        holders: &[(Admin, All), (Regulator, Own)],
    }
    ReportsGenerate("reports.generate", "generate review reports") {
        scopes: &[Own, All],
        needs: Some(Self::ReportsView),
        holders: &[(Admin, All)],
    }
}
