//! Who may talk to the studio, which compiles and runs code.
//!
//! There is no cookie, since a browser would send it to every other port of this machine too.

use devs_files::error::{Error, Result};
use hyper::{
    Uri,
    header::{HOST, HeaderValue, ORIGIN},
    http::request::Parts,
};

pub(super) struct Guard {
    pub port: u16,
    pub token: String,
}

impl Guard {
    pub fn new(port: u16) -> Result<Self> {
        let mut bytes = [0; 16];
        getrandom::fill(&mut bytes)
            .map_err(|error| Error::new(format!("cannot make a token: {error}")))?;
        Ok(Self { port, token: format!("{:032x}", u128::from_le_bytes(bytes)) })
    }

    pub fn address(&self) -> String {
        format!("http://127.0.0.1:{}/?token={}", self.port, self.token)
    }

    pub fn admit(&self, request: &Parts) -> Result<(), &'static str> {
        // A site can point a name of its own at this machine.
        let hosts: Vec<_> = request.headers.get_all(HOST).iter().collect();
        let has_own_host = matches!(hosts[..], [host] if self.is_own("", host));
        let other_target = request.uri.authority().filter(|it| hosts != [it.as_str()]);
        if !has_own_host || other_target.is_some() {
            return Err("The studio answers only to 127.0.0.1 and localhost.");
        }
        if !request.headers.get_all(ORIGIN).iter().all(|origin| self.is_own("http://", origin)) {
            return Err("The studio answers only to its own page.");
        }
        if !query(&request.uri, "token").is_some_and(|token| is_same(token, &self.token)) {
            return Err("This address lacks the token, or has an old one. \
                Open the whole address that `devs studio` printed.");
        }
        Ok(())
    }

    fn is_own(&self, scheme: &str, value: &HeaderValue) -> bool {
        let own = ["127.0.0.1", "localhost"].map(|host| format!("{scheme}{host}:{}", self.port));
        own.iter().any(|own| value.as_bytes().eq_ignore_ascii_case(own.as_bytes()))
    }
}

/// A field of the query. None of them needs escapes.
pub(super) fn query<'a>(uri: &'a Uri, name: &str) -> Option<&'a str> {
    uri.query()?.split('&').find_map(|field| field.strip_prefix(name)?.strip_prefix('='))
}

/// Takes as long wherever the two differ.
fn is_same(one: &str, other: &str) -> bool {
    let difference = one.bytes().zip(other.bytes()).fold(0, |all, (a, b)| all | (a ^ b));
    one.len() == other.len() && std::hint::black_box(difference) == 0
}
