//! Secrets for links and cookies. Only their hashes are stored.

use sha2::{Digest, Sha256};

pub fn generate() -> String {
    hex::encode(rand::random::<[u8; 32]>())
}

pub fn hash(token: &str) -> Vec<u8> {
    Sha256::digest(token).to_vec()
}
