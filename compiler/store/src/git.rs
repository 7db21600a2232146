//! Checks out a `source-repository-package` with the git command.

use crate::digest;
use crate::http::without_password;
use crate::store::Store;
use crate::tree::Tree;
use gic_packages::{Error, Result, SourceRepository};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

/// They would point git at another repository, as they do when gic runs in one of git's hooks.
const REPOSITORY_VARIABLES: [&str; 5] =
    ["GIT_DIR", "GIT_WORK_TREE", "GIT_INDEX_FILE", "GIT_OBJECT_DIRECTORY", "GIT_COMMON_DIR"];
/// No hook runs, no address names a command, and files stay as they were committed.
const OPTIONS: [&str; 4] =
    ["core.hooksPath=/dev/null", "protocol.ext.allow=never", "core.autocrlf=false", "http.lowSpeedLimit=1"];

struct Checkout<'a> {
    store: &'a Store,
    location: String,
    is_local: bool,
    /// A tag, a commit or a branch.
    revision: &'a str,
}

impl Store {
    /// The folder with a repository's files. A relative location starts from `root`.
    pub fn checkout(&self, source: &SourceRepository, root: &Path) -> Result<PathBuf> {
        let is_path = source.location.split('/').next().is_some_and(|start| !start.contains(':'));
        let checkout = Checkout {
            store: self,
            location: if is_path {
                root.join(&source.location).display().to_string()
            } else {
                source.location.clone()
            },
            is_local: is_path || source.location.starts_with("file://"),
            revision: source.tag.as_deref().or(source.branch.as_deref()).unwrap_or("HEAD"),
        };
        if checkout.revision.starts_with(['-', '+']) || checkout.revision.contains([':', '*']) {
            return Err(checkout.failure("that is not the name of a tag, a commit or a branch"));
        }
        let name = format!("git/{}", digest::key(&[&checkout.location, checkout.revision]));
        let folder = checkout.folder(&self.remembered(&name, || checkout.fetch())?);
        if folder.is_dir() {
            return Ok(folder);
        }
        std::fs::remove_file(self.list_path(&name)).ok();
        Ok(checkout.folder(&self.remembered(&name, || checkout.fetch())?))
    }
}

impl Checkout<'_> {
    fn folder(&self, commit: &str) -> PathBuf {
        self.store.source_path(&format!("git-{commit}"))
    }

    fn subject(&self) -> String {
        format!("`{}` of {}", self.revision, without_password(&self.location))
    }

    fn failure(&self, cause: &str) -> Error {
        Error::new("git", format!("cannot check out {}: {cause}", self.subject()))
    }

    /// Puts the files in the store, and gives their commit.
    fn fetch(&self) -> Result<String> {
        let Checkout { store, location, revision, .. } = self;
        if !self.is_local {
            store.need_network(&self.subject())?;
        }
        let (scratch, shown) = (store.scratch()?, without_password(location));
        let _transfer = store.progress.start(&shown);
        let git = |arguments: &[&str]| self.git(scratch.path(), arguments);
        git(&["init", "--quiet", "--template="])?;
        git(&["remote", "add", "--", "origin", location])?;
        // Only the whole history can explain an abbreviated commit, and some servers give nothing less.
        let name = match git(&["fetch", "--quiet", "--depth=1", "origin", revision]) {
            Ok(_) => "FETCH_HEAD",
            Err(_) => {
                let everything = ["+HEAD:refs/remotes/origin/HEAD", "+refs/heads/*:refs/heads/*"];
                let wanted = everything[usize::from(*revision != "HEAD")];
                git(&["fetch", "--quiet", "--tags", "--update-head-ok", "origin", wanted])?;
                if *revision == "HEAD" { "origin/HEAD" } else { revision }
            }
        };
        let commit = git(&["rev-parse", "--verify", "--quiet", &format!("{name}^{{commit}}")])
            .map_err(|_| self.failure("the repository has no such tag, commit or branch"))?;
        git(&["checkout", "--quiet", "--force", "--detach", &commit])?;
        if scratch.path().join(".gitmodules").exists() {
            let local_too =
                if self.is_local { "protocol.file.allow=always" } else { "protocol.file.allow=never" };
            git(&["-c", local_too, "submodule", "update", "--quiet", "--init", "--recursive"])?;
        }
        store.place(&self.folder(&commit), |folder| {
            let copied = Tree::new(folder, store.settings.package_limit).and_then(|mut tree| {
                tree.add_all(scratch.path(), Path::new("")).and_then(|()| tree.finish())
            });
            copied.map_err(|cause| self.failure(&cause.to_string()))
        })?;
        Ok(commit)
    }

    /// What git prints.
    fn git(&self, folder: &Path, arguments: &[&str]) -> Result<String> {
        let settings = &self.store.settings;
        let mut git = Command::new("git");
        git.args(OPTIONS.iter().flat_map(|option| ["-c", option]));
        git.args(["-c", &format!("http.lowSpeedTime={}", settings.timeout.as_secs())]);
        for name in REPOSITORY_VARIABLES {
            git.env_remove(name);
        }
        git.envs(settings.offline.then_some(("GIT_ALLOW_PROTOCOL", "file")));
        let output = git.args(arguments).current_dir(folder).stdin(Stdio::null()).output();
        let output = output.map_err(|error| self.failure(&format!("cannot run `git`: {error}")))?;
        let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).trim().to_owned();
        match output.status.success() {
            true => Ok(text(&output.stdout)),
            false => Err(self.failure("git failed").note(text(&output.stderr))),
        }
    }
}
