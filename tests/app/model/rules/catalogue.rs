//! The permissions and the built-in roles, from `roles.tsv`.

use std::{collections::BTreeMap, sync::LazyLock};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Scope {
    Own,
    Team,
    All,
}

impl Scope {
    pub fn parse(word: &str) -> Option<Self> {
        [Self::Own, Self::Team, Self::All].into_iter().find(|scope| scope.word() == word)
    }

    pub fn word(self) -> &'static str {
        ["own", "team", "all"][self as usize]
    }
}

pub type Key = &'static str;
pub type Grants = BTreeMap<Key, Scope>;

pub struct Permission {
    pub scopes: Vec<Scope>,
    pub needs: Option<Key>,
}

fn lines() -> impl Iterator<Item = Vec<&'static str>> {
    include_str!("../../../fixtures/roles.tsv").lines().map(|line| line.split('\t').collect())
}

pub static PERMISSIONS: LazyLock<BTreeMap<Key, Permission>> = LazyLock::new(|| {
    let permission = |cells: Vec<Key>| {
        let scopes = cells[1].split(',').filter_map(Scope::parse).collect();
        (cells[0], Permission { scopes, needs: Some(cells[2]).filter(|needs| *needs != "-") })
    };
    lines().skip(1).map(permission).collect()
});

pub fn built_in_roles() -> BTreeMap<Key, Grants> {
    let grants = |column: usize| {
        lines().skip(1).filter_map(|cells| Some((cells[0], Scope::parse(cells[column])?))).collect()
    };
    lines().next().unwrap().into_iter().enumerate().skip(3).map(|(at, role)| (role, grants(at))).collect()
}

/// A permission, the one it needs, the one that that needs, and so on.
pub fn chain(permission: Key) -> impl Iterator<Item = Key> {
    std::iter::successors(Some(permission), |key| PERMISSIONS[key].needs)
}
