//! Gives each shared folder its part of what the features register. See [`crate::installed`].

use std::sync::LazyLock;

use super::FEATURES;
use crate::{
    access::{
        Catalogue, Permission,
        areas::{Area, AreaSource},
        sections::{self, Section},
    },
    db::{RuleSource, Rules},
    feature::{self, Feature, Registry},
    installed::Installed,
};

/// One field of every feature, joined into an array while compiling. `$filler` is any value of its type.
macro_rules! joined {
    ($field:ident, $filler:expr) => {{
        const LENGTH: usize = {
            let mut length = 0;
            let mut features = FEATURES;
            while let [feature, rest @ ..] = features {
                length += feature.$field.len();
                features = rest;
            }
            length
        };
        let mut joined = [$filler; LENGTH];
        let mut free = joined.as_mut_slice();
        let mut features = FEATURES;
        while let [feature, rest @ ..] = features {
            let (place, remaining) = free.split_at_mut(feature.$field.len());
            place.copy_from_slice(feature.$field);
            free = remaining;
            features = rest;
        }
        joined
    }};
}

impl Registry for Installed {
    const FEATURES: &'static [&'static Feature] = FEATURES;
}

impl Catalogue for Installed {
    const PERMISSIONS: &'static [Permission] = &joined!(permissions, Permission::PeopleView);
    const SECTIONS: &'static [Section] = &sections::in_nav_order(joined!(sections, FEATURES[0].sections[0]));
}

impl AreaSource for Installed {
    fn areas() -> &'static [Area] {
        static AREAS: LazyLock<Vec<Area>> =
            LazyLock::new(|| FEATURES.iter().filter_map(|feature| feature.area).collect());
        &AREAS
    }
}

impl RuleSource for Installed {
    fn rules() -> Rules {
        feature::rules_of(FEATURES)
    }
}
