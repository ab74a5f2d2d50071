//! How shared code learns what the features have registered, without knowing any of them.
//!
//! A shared folder states what it needs as a trait, such as `access::Catalogue`, and reads it from
//! [`Installed`]. `app` implements each of those traits from its one list of features.

pub struct Installed;
