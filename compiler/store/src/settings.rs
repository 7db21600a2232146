//! What the environment and the command line say about downloads.

use gic_packages::{Error, Result};
use std::path::{self, PathBuf};
use std::time::Duration;

const HACKAGE: &str = "https://hackage.haskell.org";
const TIMEOUT_SECONDS: u64 = 30;
const PACKAGE_MEBIBYTES: u64 = 512;

/// Writes text to a terminal.
pub type Screen = Box<dyn Fn(&str) + Send + Sync>;

pub struct Settings {
    /// Whether to use only what is on this machine.
    pub offline: bool,
    /// Where to draw a progress bar.
    pub progress: Option<Screen>,
    pub(crate) folder: PathBuf,
    pub(crate) hackage: Option<String>,
    /// How long a server may stay silent.
    pub(crate) timeout: Duration,
    /// The most bytes that a package may take, packed or not.
    pub(crate) package_limit: u64,
    pub(crate) http_proxy: Option<String>,
    pub(crate) https_proxy: Option<String>,
    pub(crate) no_proxy: String,
    /// A file of the authorities to trust, in place of the built-in ones.
    pub(crate) certificates: Option<PathBuf>,
}

impl Settings {
    pub fn from_environment() -> Result<Settings> {
        Settings::from_variables(&|name| Some(std::env::var_os(name)?.to_string_lossy().into_owned()))
    }

    pub fn from_variables(variable: &dyn Fn(&str) -> Option<String>) -> Result<Settings> {
        let first = |names: &[&str]| names.iter().find_map(|name| variable(name).filter(|it| !it.is_empty()));
        let number = |name: &str, default: u64| match first(&[name]) {
            None => Ok(default),
            Some(text) => text.parse::<u32>().ok().filter(|&it| it > 0).map(u64::from).ok_or_else(|| {
                Error::new("environment", format!("{name} is `{text}`, which is not a positive number"))
            }),
        };
        let cache = first(&["GIC_CACHE_DIR"]).map(PathBuf::from);
        let cache = cache.or_else(|| Some(gic_os::file::cache_folder()?.join("gic")));
        let folder =
            cache.and_then(|it| path::absolute(it.join("gic-packages-1")).ok()).ok_or_else(|| {
                Error::new("environment", "there is no home folder to keep packages in")
                    .hint("set GIC_CACHE_DIR")
            })?;
        Ok(Settings {
            offline: false,
            progress: None,
            folder,
            hackage: Some(first(&["GIC_HACKAGE"]).unwrap_or(HACKAGE.into())).filter(|it| it != "off"),
            timeout: Duration::from_secs(number("GIC_HTTP_TIMEOUT", TIMEOUT_SECONDS)?),
            package_limit: number("GIC_PACKAGE_LIMIT", PACKAGE_MEBIBYTES)? << 20,
            http_proxy: first(&["http_proxy", "HTTP_PROXY", "all_proxy", "ALL_PROXY"]),
            https_proxy: first(&["https_proxy", "HTTPS_PROXY", "all_proxy", "ALL_PROXY"]),
            no_proxy: first(&["no_proxy", "NO_PROXY"]).unwrap_or_default(),
            certificates: first(&["SSL_CERT_FILE"]).map(PathBuf::from),
        })
    }
}
