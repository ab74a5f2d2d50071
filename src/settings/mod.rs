//! What the operator sets, in flags and variables.

pub mod mail;
pub mod sso;

use std::{net::IpAddr, path::PathBuf};

/// How the operator has placed this server.
#[derive(Clone, Default, clap::Args)]
pub struct Settings {
    /// Where people reach Vantage, such as https://vantage.example.com. With https, cookies are Secure
    #[arg(long, env = "VANTAGE_PUBLIC_URL", value_name = "URL", value_parser = origin)]
    pub public_url: Option<String>,
    /// The address of a proxy whose X-Forwarded-For is believed. Separate several with commas
    #[arg(long, env = "VANTAGE_TRUSTED_PROXY", value_name = "IP", value_delimiter = ',')]
    pub trusted_proxy: Vec<IpAddr>,
    #[command(flatten)]
    pub mail: mail::Settings,
    #[command(flatten)]
    pub sso: sso::Settings,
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
        while self.trusted_proxy.contains(&client)
            && let Some(hop) = hops.next().and_then(|hop| hop.trim().parse::<IpAddr>().ok())
        {
            client = hop.to_canonical();
        }
        client
    }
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
}
