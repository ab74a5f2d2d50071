//! Every cookie but the session's. All are HttpOnly and SameSite=Lax, and Secure over HTTPS.

use tower_cookies::cookie::{Cookie, SameSite, time::Duration};

use super::{Site, Visit};

pub struct Kind {
    name: &'static str,
    lasts: Duration,
}

/// Whom a super admin is viewing as. It counts only as far as `resolve_session` says so.
pub const VIEW_AS: Kind = Kind { name: "view_as_user_id", lasts: Duration::hours(8) };
/// Marks a browser that has signed in before, so that strangers' guesses don't lock it out.
pub const DEVICE: Kind = Kind { name: "vantage_device", lasts: Duration::days(365) };
/// Carries a confirmation across the redirect that follows a post.
pub const NOTICE: Kind = Kind { name: "vantage_notice", lasts: Duration::minutes(1) };
/// Ties a single sign-on to the browser that began it.
pub const SIGN_ON: Kind = Kind { name: "vantage_sign_on", lasts: Duration::minutes(10) };
/// Ties the second step of a sign-in to the browser that gave the password.
pub const SECOND_STEP: Kind = Kind { name: "vantage_second_step", lasts: Duration::minutes(15) };
/// Names the challenge that this browser's passkey is to sign.
pub const PASSKEY: Kind = Kind { name: "vantage_passkey", lasts: Duration::minutes(15) };

impl Kind {
    pub fn plain_name(&self) -> &'static str {
        self.name
    }

    pub fn get(&self, visit: &Visit) -> Option<String> {
        visit.cookies.get(&self.name(&visit.site)).map(|cookie| cookie.value().to_owned())
    }

    pub fn set(&self, visit: &Visit, value: impl ToString) {
        self.write(visit, value.to_string(), self.lasts);
    }

    pub fn clear(&self, visit: &Visit) {
        self.write(visit, String::new(), Duration::ZERO);
    }

    /// Scripts know the view-as cookie by its plain name.
    fn name(&self, site: &Site) -> String {
        if self.name == VIEW_AS.name { self.name.to_owned() } else { own_name(site, self.name) }
    }

    fn write(&self, visit: &Visit, value: String, lasts: Duration) {
        let cookie = Cookie::build((self.name(&visit.site), value))
            .path("/")
            .http_only(true)
            .same_site(SameSite::Lax)
            .secure(visit.site.is_https())
            .max_age(lasts);
        visit.cookies.add(cookie.build());
    }
}

/// Over HTTPS, a browser lets no other host of the domain set a cookie with this prefix.
pub(super) fn own_name(site: &Site, name: &str) -> String {
    format!("{}{name}", if site.is_https() { "__Host-" } else { "" })
}

pub fn leave_notice(visit: &Visit, message: &str) {
    NOTICE.set(visit, form_urlencoded::byte_serialize(message.as_bytes()).collect::<String>());
}

pub(super) fn take_notice(visit: &Visit) -> Option<String> {
    let encoded = NOTICE.get(visit)?;
    NOTICE.clear(visit);
    Some(form_urlencoded::parse(encoded.as_bytes()).map(|(message, _)| message).collect())
}
