//! What each mail says. It is plain text, so a name can't become markup.

use serde::Deserialize;

use super::Purpose;

#[derive(Deserialize)]
pub struct Letter {
    pub token: String,
    #[serde(flatten)]
    kind: Kind,
}

#[derive(Deserialize)]
#[serde(tag = "kind", rename_all = "snake_case")]
enum Kind {
    Invitation { sender: String, organization: String },
    Reset { sender: String, organization: String },
    ForgottenPassword,
}

impl Letter {
    pub fn subject(&self) -> String {
        match &self.kind {
            Kind::Invitation { organization, .. } => {
                format!("Join {} on Vantage", organization.replace(char::is_control, " "))
            }
            Kind::Reset { .. } | Kind::ForgottenPassword => "Set a new password for Vantage".to_owned(),
        }
    }

    pub fn text(&self, base_url: &str) -> String {
        let (opening, purpose, lasts) = match &self.kind {
            Kind::Invitation { sender, organization } => (
                format!("{sender} has invited you to join {organization} on Vantage. Accept here:"),
                Purpose::Invitation,
                "seven days",
            ),
            Kind::Reset { sender, organization } => (
                format!("{sender} of {organization} has sent you a link to set your password for Vantage:"),
                Purpose::Reset,
                "24 hours",
            ),
            Kind::ForgottenPassword => (
                "Someone asked to reset your password for Vantage. Set a new one here:".to_owned(),
                Purpose::Reset,
                "one hour",
            ),
        };
        format!(
            "{opening}\n\n{}\n\nThe link works once, for {lasts}.\n\
             If you did not expect this mail, ignore it and nothing changes.\n",
            purpose.url(base_url, &self.token)
        )
    }
}
