//! Puts together the database's code: what the shared folders bring, and then each feature's.

use super::Feature;
use crate::{
    access::{self, Permission},
    db::{self, Rules},
    mail, notices,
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
    for feature in features {
        rules.extend(feature.rules);
    }
    // Last, so that the grants which it gives are audited.
    access::add_catalogue(&mut rules, &permissions);
    rules
}
