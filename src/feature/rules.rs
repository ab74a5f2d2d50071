//! Puts together the database's code: what the shared folders bring, and then each feature's.

use super::Feature;
use crate::{
    access::{self, Permission},
    api, approval,
    db::{self, Rules, quote_literal},
    mail, notices, rule_file,
};

pub fn rules_of(features: &[&Feature]) -> Rules {
    let permissions: Vec<Permission> =
        features.iter().flat_map(|feature| feature.permissions).copied().collect();
    let subjects: Vec<_> = features.iter().flat_map(|feature| feature.notices).collect();

    let mut rules = Rules::default();
    rules.extend(db::RULES);
    rules.extend(access::RULES);
    rules.extend(mail::RULES);
    notices::add_rules(&mut rules, &subjects);
    rules.extend(approval::RULES);
    rules.extend(api::RULES);
    for feature in features {
        rules.extend(feature.rules);
    }
    rules.add_generated(&rule_file!("waiting.sql"), &[("COUNT_OF_EACH_SECTION", waiting_counts(features))]);
    // Last, so that the grants which it gives are audited.
    access::add_catalogue(&mut rules, &permissions);
    rules
}

fn waiting_counts(features: &[&Feature]) -> String {
    let counts = features.iter().flat_map(|feature| feature.sections).filter_map(|section| {
        let (needs, path) = (quote_literal(section.permission?.key()), quote_literal(section.path));
        let function = section.waiting?.function;
        Some(format!(
            "if held ? {needs} then counts := counts || jsonb_build_object({path}, {function}()); end if;"
        ))
    });
    counts.collect::<Vec<_>>().join(" ")
}
