//! The requests to the OpenID Connect provider. Its metadata is fetched anew on each use, so Vantage can
//! start while the provider is down, and follows a change of its keys.

use std::{fmt::Display, time::Duration};

use openidconnect::{
    AccessTokenHash, AuthType, AuthorizationCode, ClientId, ClientSecret, CsrfToken, EndpointMaybeSet,
    EndpointNotSet, EndpointSet, IssuerUrl, Nonce, OAuth2TokenResponse, PkceCodeChallenge, PkceCodeVerifier,
    RedirectUrl, RequestTokenError, Scope, TokenResponse,
    core::{
        CoreAuthenticationFlow, CoreClient, CoreClientAuthMethod, CoreProviderMetadata, CoreUserInfoClaims,
    },
    reqwest,
};
use serde::Deserialize;

use super::failure::Failure;
use crate::{auth::model::NAME, http::Site, input::parse, settings::sso::is_loopback};

const TIMEOUT: Duration = Duration::from_secs(8);
/// The limit that OpenID Connect sets.
const MAX_SUBJECT_BYTES: usize = 255;

type Client = CoreClient<
    EndpointSet,
    EndpointNotSet,
    EndpointNotSet,
    EndpointNotSet,
    EndpointMaybeSet,
    EndpointMaybeSet,
>;

pub struct Provider {
    client: Client,
    http: reqwest::Client,
}

/// What ties the provider's answer to the request for it.
#[derive(Deserialize)]
pub struct Secrets {
    pub nonce: String,
    pub verifier: String,
}

/// Where to send the browser, and what to keep until it comes back.
pub struct AuthorizationRequest {
    pub url: String,
    pub state: String,
    pub secrets: Secrets,
}

/// Someone whom the provider vouches for, address included.
pub struct Identity {
    pub issuer: String,
    pub subject: String,
    pub email: String,
    pub name: String,
}

impl Provider {
    pub async fn discover(site: &Site) -> Result<Self, Failure> {
        let settings = &site.settings.sso;
        let (issuer, client_id) =
            settings.oidc_issuer.clone().zip(settings.oidc_client_id.clone()).ok_or(Failure::ProviderDown)?;
        let issuer = IssuerUrl::new(issuer).map_err(provider_down)?;
        let http = reqwest::Client::builder().redirect(reqwest::redirect::Policy::none()).timeout(TIMEOUT);
        let http =
            if is_loopback(&issuer) { http.no_proxy() } else { http }.build().map_err(provider_down)?;
        let metadata = CoreProviderMetadata::discover_async(issuer, &http).await.map_err(provider_down)?;
        let takes_basic = metadata
            .token_endpoint_auth_methods_supported()
            .is_none_or(|methods| methods.contains(&CoreClientAuthMethod::ClientSecretBasic));
        let secret = settings.oidc_client_secret.clone().map(ClientSecret::new);
        let client = CoreClient::from_provider_metadata(metadata, ClientId::new(client_id), secret)
            .set_auth_type(if takes_basic { AuthType::BasicAuth } else { AuthType::RequestBody })
            .set_redirect_uri(
                RedirectUrl::new(format!("{}/sso/callback", site.base_url)).map_err(provider_down)?,
            );
        Ok(Self { client, http })
    }

    pub fn authorization_request(&self) -> AuthorizationRequest {
        let (challenge, verifier) = PkceCodeChallenge::new_random_sha256();
        let (url, state, nonce) = self
            .client
            .authorize_url(
                CoreAuthenticationFlow::AuthorizationCode,
                CsrfToken::new_random,
                Nonce::new_random,
            )
            .add_scopes(["email", "profile"].map(|scope| Scope::new(scope.to_owned())))
            .set_pkce_challenge(challenge)
            .url();
        let secrets = Secrets { nonce: nonce.secret().clone(), verifier: verifier.into_secret() };
        AuthorizationRequest { url: url.into(), state: state.into_secret(), secrets }
    }

    pub async fn identify(&self, code: &str, secrets: Secrets) -> Result<Identity, Failure> {
        let exchange =
            self.client.exchange_code(AuthorizationCode::new(code.to_owned())).map_err(bad_answer)?;
        let exchange = exchange.set_pkce_verifier(PkceCodeVerifier::new(secrets.verifier));
        let tokens = exchange.request_async(&self.http).await.map_err(|error| match error {
            RequestTokenError::Request(error) => provider_down(error),
            // Its description may quote the code.
            RequestTokenError::ServerResponse(answer) => bad_answer(answer.error()),
            other => bad_answer(other),
        })?;
        let id_token = tokens.id_token().ok_or_else(|| bad_answer("it has no ID token"))?;
        let verifier = self.client.id_token_verifier();
        let claims = id_token.claims(&verifier, &Nonce::new(secrets.nonce)).map_err(bad_answer)?;
        if let Some(expected) = claims.access_token_hash() {
            let algorithm = id_token.signing_alg().map_err(bad_answer)?;
            let key = id_token.signing_key(&verifier).map_err(bad_answer)?;
            let hash = AccessTokenHash::from_token(tokens.access_token(), algorithm, key);
            if hash.map_err(bad_answer)? != *expected {
                return Err(bad_answer("the access token is not the ID token's"));
            }
        }
        let subject = claims.subject();
        if !(1..=MAX_SUBJECT_BYTES).contains(&subject.len()) || subject.contains('\0') {
            return Err(bad_answer("the subject is empty, too long or not text"));
        }

        // An address and its `email_verified` flag always come from the same source.
        let mut address = claims.email().cloned().zip(claims.email_verified());
        let mut name = claims.name().cloned();
        if address.is_none()
            && let Ok(request) = self.client.user_info(tokens.access_token().clone(), Some(subject.clone()))
        {
            let info: CoreUserInfoClaims = request.request_async(&self.http).await.map_err(bad_answer)?;
            address = info.email().cloned().zip(info.email_verified());
            name = name.or_else(|| info.name().cloned());
        }
        let email = address
            .and_then(|(address, is_verified)| plain_address(&address).filter(|_| is_verified))
            .ok_or(Failure::Unverified)?;
        let name =
            display_name(name.as_ref().and_then(|name| name.get(None)).map_or("", |name| name), &email);
        Ok(Identity { issuer: claims.issuer().to_string(), subject: subject.to_string(), email, name })
    }
}

/// Unicode's lower case can turn one mailbox into another, as it turns the Kelvin sign into `k`.
fn plain_address(claimed: &str) -> Option<String> {
    parse::email(claimed).ok().filter(|address| *address == claimed.to_ascii_lowercase())
}

fn display_name(claimed: &str, email: &str) -> String {
    let words = claimed.split(|c: char| c.is_whitespace() || c.is_control()).filter(|word| !word.is_empty());
    let name = words.collect::<Vec<_>>().join(" ");
    if name.is_empty() { email } else { &name }.chars().take(NAME.max_length).collect()
}

fn provider_down(error: impl std::error::Error + Send + Sync + 'static) -> Failure {
    tracing::warn!(
        cause = format!("{:#}", anyhow::Error::new(error)),
        "the sign-on provider is out of reach"
    );
    Failure::ProviderDown
}

/// Logs the outermost cause alone: those beneath it may quote a token.
fn bad_answer(cause: impl Display) -> Failure {
    tracing::warn!(%cause, "the sign-on provider's answer was refused");
    Failure::BadAnswer
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn claims_become_an_address_and_a_name_that_fit() {
        assert_eq!(plain_address("Kim@Example.com").as_deref(), Some("kim@example.com"));
        assert_eq!(plain_address("\u{212a}im@example.com"), None);
        assert_eq!(display_name(" Kim\0\nLee ", "kim@example.com"), "Kim Lee");
        assert_eq!(display_name("\n", "kim@example.com"), "kim@example.com");
        assert_eq!(display_name(&"é".repeat(300), "kim@example.com").chars().count(), 200);
    }
}
