//! Finds the installed PostgreSQL programs and runs them, as an unprivileged user when we are root.

use std::{
    env, fs,
    os::unix::process::CommandExt,
    path::{Path, PathBuf},
    process::{Command, Stdio},
};

use anyhow::{Context, bail};
use nix::unistd::{Uid, User};

const OLDEST_VERSION: u32 = 15;

#[derive(Clone, Debug)]
pub struct Programs {
    folder: PathBuf,
    /// PostgreSQL refuses to run as root.
    run_as: Option<User>,
}

impl Programs {
    /// The programs of `version` if a cluster already has one, else the newest.
    pub fn find(version: Option<u32>) -> anyhow::Result<Self> {
        let fits = |found: u32| version.map_or(found >= OLDEST_VERSION, |wanted| found == wanted);
        let newest = candidate_folders()
            .filter_map(|folder| Some((major_version(&folder)?, folder)))
            .filter(|(found, _)| fits(*found))
            .max();
        let Some((_, folder)) = newest else {
            match version {
                Some(version) => bail!(
                    "the data directory was made by PostgreSQL {version}, which is not installed, \
                     so it is left as it is; install that version (apt-get install postgresql-{version}) \
                     and start again. To move to the newest one after that, run `vantage backup FILE`, \
                     and `vantage restore FILE` with a new --data-dir"
                ),
                None => bail!(
                    "PostgreSQL {OLDEST_VERSION} or later is not installed; \
                     install it (apt-get install postgresql) or set DATABASE_URL"
                ),
            }
        };
        Ok(Self { folder, run_as: unprivileged_user()? })
    }

    /// Runs a program to its end. A failure is the first line it complained with.
    pub fn run(
        &self,
        program: &str,
        configure: impl FnOnce(&mut Command) -> &mut Command,
    ) -> anyhow::Result<()> {
        let output = configure(&mut self.command(self.folder.join(program)))
            .output()
            .with_context(|| format!("can't run {program}"))?;
        if !output.status.success() {
            bail!("{}", String::from_utf8_lossy(&output.stderr).lines().next().unwrap_or(program));
        }
        Ok(())
    }

    /// Makes a folder that only PostgreSQL's user can enter, and checks that this user can get there.
    pub fn make_private_folder(&self, folder: &Path) -> anyhow::Result<()> {
        use std::os::unix::fs::{DirBuilderExt, MetadataExt};

        let owner = self.run_as.as_ref().map_or(Uid::effective(), |user| user.uid).as_raw();
        if fs::DirBuilder::new().mode(0o700).create(folder).is_ok() {
            std::os::unix::fs::chown(
                folder,
                Some(owner),
                self.run_as.as_ref().map(|user| user.gid.as_raw()),
            )?;
        }
        let found =
            fs::symlink_metadata(folder).with_context(|| format!("can't create {}", folder.display()))?;
        if !found.is_dir() || found.uid() != owner || found.mode() & 0o077 != 0 {
            bail!("{} must be a folder that is private to the user PostgreSQL runs as", folder.display());
        }
        if let Some(user) = &self.run_as
            && !self.command("/bin/sh").args(["-c", r#"test -w "$0""#]).arg(folder).status()?.success()
        {
            bail!(
                "{} is out of reach of the user {}, which PostgreSQL runs as; choose another --data-dir",
                folder.parent().unwrap_or(folder).display(),
                user.name
            );
        }
        Ok(())
    }

    /// Lets PostgreSQL's user pass through a folder of ours.
    pub fn allow_passage(&self, folder: &Path) -> std::io::Result<()> {
        use std::os::unix::fs::PermissionsExt;

        if self.run_as.is_none() {
            return Ok(());
        }
        fs::set_permissions(
            folder,
            fs::Permissions::from_mode(fs::metadata(folder)?.permissions().mode() | 0o011),
        )
    }

    fn command(&self, program: impl AsRef<std::ffi::OsStr>) -> Command {
        let mut command = Command::new(program);
        // Its own process group keeps Ctrl-C away from it until the requests in flight are done.
        command.current_dir("/").stdin(Stdio::null()).process_group(0).env("LC_ALL", "C");
        for (name, _) in env::vars_os().filter(|(name, _)| name.to_string_lossy().starts_with("PG")) {
            command.env_remove(name);
        }
        if let Some(user) = &self.run_as {
            command.uid(user.uid.as_raw()).gid(user.gid.as_raw());
        }
        command
    }
}

fn unprivileged_user() -> anyhow::Result<Option<User>> {
    if !Uid::effective().is_root() {
        return Ok(None);
    }
    let user = ["postgres", "nobody"].iter().find_map(|name| User::from_name(name).ok().flatten());
    user.map(Some).context("PostgreSQL can't run as root, and there is no user `postgres` or `nobody`")
}

fn candidate_folders() -> impl Iterator<Item = PathBuf> {
    // Debian, Red Hat and Homebrew keep each version's programs off the PATH.
    let versioned = ["/usr/lib/postgresql", "/usr", "/opt/homebrew/opt", "/usr/local/opt"]
        .into_iter()
        .filter_map(|parent| fs::read_dir(parent).ok())
        .flatten()
        .filter_map(|entry| Some(entry.ok()?.path().join("bin")));
    let on_path: Vec<PathBuf> = env::split_paths(&env::var_os("PATH").unwrap_or_default()).collect();
    versioned.chain(on_path).filter(|folder| folder.join("initdb").is_file())
}

fn major_version(folder: &Path) -> Option<u32> {
    let printed = Command::new(folder.join("pg_ctl")).arg("--version").output().ok()?.stdout;
    let version = String::from_utf8(printed).ok()?.split_whitespace().nth(2)?.to_owned();
    version.split(|c: char| !c.is_ascii_digit()).next()?.parse().ok()
}
