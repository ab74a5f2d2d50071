use zxcvbn::{Score, zxcvbn};

use crate::input::{Field, Reader};
pub use crate::ui::CURRENT_PASSWORD;

pub const NAME: Field = Field::new("name", "Name");
pub const EMAIL: Field = Field::new("email", "E-mail").up_to(254);
pub const PASSWORD: Field = Field::new("password", "Password").up_to(256);
pub const NEW_PASSWORD: Field = Field::new("new_password", "New password").up_to(256);

pub(super) const NO_PASSWORD_CHANGE_IN_A_VIEW: &str = "A password can't be changed from a view.";
pub(super) const NO_SIGN_INS_IN_A_VIEW: &str = "Sign-ins can't be seen or changed from a view.";

pub(super) const NOT_YOUR_PASSWORD: &str = "That is not your current password.";

const MIN_PASSWORD_LENGTH: usize = 12;
pub const PASSWORD_HINT: &str = "From 12 to 256 characters. A few unrelated words work well.";

pub fn read_new_password(reader: &mut Reader, field: Field) -> String {
    let password = reader.secret(field);
    if password.chars().count() < MIN_PASSWORD_LENGTH {
        reader.reject(field, format!("A password needs at least {MIN_PASSWORD_LENGTH} characters."));
    } else if zxcvbn(&password, &["vantage"]).score() < Score::Two {
        reader.reject(
            field,
            "This password is among the first million that anyone would guess. Choose another.",
        );
    }
    password
}
