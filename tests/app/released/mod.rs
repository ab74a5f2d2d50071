//! The two promises: what a release offered keeps working, and what it stored opens whole.

mod offered;
mod stored;

/// This compiles only while every public path of the release is there.
#[expect(unused_imports)]
mod paths {
    include!("../../fixtures/released/format-1/paths.rs");
}

use sha2::{Digest, Sha256};

use crate::support::{fixture, source};

fn released(name: &str) -> Vec<u8> {
    fixture(&format!("released/format-1/{name}"))
}

fn released_json(name: &str) -> serde_json::Value {
    serde_json::from_slice(&released(name)).unwrap()
}

fn texts(array: &serde_json::Value) -> Vec<&str> {
    array.as_array().unwrap().iter().map(|text| text.as_str().unwrap()).collect()
}

#[test]
fn the_released_migrations_are_as_they_were() {
    let checksums = String::from_utf8(released("migrations.sha256")).unwrap();
    assert_eq!(checksums.lines().count(), 34);
    for (checksum, name) in checksums.lines().map(|line| line.split_once("  ").unwrap()) {
        let text = source::read(&format!("migrations/{name}"));
        assert_eq!(hex::encode(Sha256::digest(text)), checksum, "{name} is released, so add a new migration");
    }
}
