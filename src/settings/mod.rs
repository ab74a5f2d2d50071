//! What the operator sets, in flags and variables.

pub mod mail;
mod proxy;
pub mod sso;

use std::{net::IpAddr, num::NonZeroU32, path::PathBuf};

pub use proxy::TrustedProxy;

/// How the operator has placed this server.
#[derive(Clone, Default, clap::Args)]
pub struct Settings {
    /// Where people reach Vantage, such as https://vantage.example.com. With https, cookies are Secure
    #[arg(long, env = "VANTAGE_PUBLIC_URL", value_name = "URL", value_parser = origin)]
    pub public_url: Option<String>,
    /// A proxy whose X-Forwarded-For is believed: an address, or a range such as 10.0.0.0/8. Separate several
    /// with commas
    #[arg(long, env = "VANTAGE_TRUSTED_PROXY", value_name = "IP", value_delimiter = ',')]
    pub trusted_proxy: Vec<TrustedProxy>,
    #[command(flatten)]
    pub mail: mail::Settings,
    /// A PEM file with the certificate of a private authority that the mail server's comes from
    #[arg(long, env = "VANTAGE_SMTP_CA", value_name = "FILE")]
    pub smtp_ca: Option<PathBuf>,
    #[command(flatten)]
    pub sso: sso::Settings,
    /// Keep a super admin out of everything until they have a second factor
    #[arg(long, env = "VANTAGE_SUPER_ADMINS_NEED_A_FACTOR")]
    pub super_admins_need_a_factor: bool,
    /// Also refuse a new password that is on the built-in list of common ones
    #[arg(long, env = "VANTAGE_REFUSE_COMMON_PASSWORDS")]
    pub refuse_common_passwords: bool,
    /// How many requests a token may make in a minute, on each server [default: 600]
    #[arg(long, env = "VANTAGE_TOKEN_RATE", value_name = "N")]
    pub token_rate: Option<NonZeroU32>,
    /// The `vantage` binary that reads uploaded documents, if it is not the running executable.
    #[arg(skip)]
    pub program: Option<PathBuf>,
}

impl Settings {
    /// The nearest address that is not a trusted proxy. Anything further back, the client may have made up.
    pub(crate) fn client<'a>(
        &self,
        peer: IpAddr,
        forwarded_for: impl DoubleEndedIterator<Item = &'a str>,
    ) -> IpAddr {
        let mut hops = forwarded_for.flat_map(|header| header.split(',')).rev();
        let mut client = peer.to_canonical();
        while self.trusted_proxy.iter().any(|proxy| proxy.contains(client))
            && let Some(hop) = hops.next().and_then(proxy::forwarded_address)
        {
            client = hop.to_canonical();
        }
        client
    }
}

pub(crate) fn is_loopback(host: &str) -> bool {
    host == "localhost"
        || host.trim_matches(['[', ']']).parse::<IpAddr>().is_ok_and(|address| address.is_loopback())
}

fn origin(url: &str) -> Result<String, String> {
    let url = url.trim_end_matches('/');
    match url.split_once("://") {
        Some(("http" | "https", host)) if !host.is_empty() && !host.contains(['/', '?', '#', ' ']) => {
            Ok(url.to_lowercase())
        }
        _ => Err("write it like https://vantage.example.com, with no path".to_owned()),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_forwarded_address_is_believed_only_from_a_trusted_proxy() {
        let settings = Settings { trusted_proxy: vec!["127.0.0.1".parse().unwrap()], ..Settings::default() };
        let client =
            |peer: &str, header| settings.client(peer.parse().unwrap(), [header].into_iter()).to_string();
        assert_eq!(client("127.0.0.1", "192.0.2.1, 192.0.2.2"), "192.0.2.2");
        assert_eq!(client("127.0.0.1", "junk"), "127.0.0.1");
        assert_eq!(client("192.0.2.9", "192.0.2.1"), "192.0.2.9");
    }

    #[test]
    fn a_proxy_may_be_a_range_and_a_forwarded_address_may_have_a_port() {
        let trusted_proxy =
            ["10.1.2.3/8", " fd00::/8", "::ffff:192.0.2.7"].map(|range| range.parse().unwrap()).into();
        let settings = Settings { trusted_proxy, ..Settings::default() };
        for (peer, header, client) in [
            ("10.9.9.9", "192.0.2.1:50123, 10.0.0.1:80", "192.0.2.1"),
            ("fd00::1", "[2001:db8::1]:443", "2001:db8::1"),
            ("::ffff:10.0.0.1", "[2001:db8::1]", "2001:db8::1"),
            ("192.0.2.7", "2001:db8::1", "2001:db8::1"),
            ("11.0.0.1", "192.0.2.1:50123", "11.0.0.1"),
        ] {
            assert_eq!(settings.client(peer.parse().unwrap(), [header].into_iter()).to_string(), client);
        }
    }
}
