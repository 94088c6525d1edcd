//! One install's table of packages, and of what each may use.

use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use cfg_read::Snapshot;
use pnp::{PackageDependency, PackageLocator, Resolution};

use crate::script;

const SCRIPT: &str = ".pnp.cjs";
const DATA: &str = ".pnp.data.json";

/// A manifest that the `pnp` crate can be asked about. That crate panics on a table with holes.
#[derive(Clone)]
pub(crate) struct Manifest(Arc<pnp::Manifest>);

/// What the reader caches for a file. It parses a text alone, so the table's paths are made
/// absolute later, on the first use.
struct Cached(Mutex<Manifest>);

/// A script's table, unless that is in the file beside it.
struct Script(Option<Result<Cached, String>>);

struct Data(Result<Cached, String>);

impl Manifest {
    /// The manifest in the real `folder`, if it has one.
    pub(crate) fn in_folder(files: &Snapshot<'_>, folder: &Path) -> io::Result<Option<Self>> {
        let path = folder.join(SCRIPT);
        let parse_script = |text: &str| Script(script::data(text).map(|json| parse(&json)));
        let Some(script) = digest(files, &path, parse_script)? else { return Ok(None) };
        if let Some(cached) = &script.0 {
            return placed(files, cached, &path).map(Some);
        }
        let data_path = folder.join(DATA);
        match digest(files, &data_path, |text| Data(parse(text)))? {
            Some(data) => placed(files, &data.0, &data_path).map(Some),
            None => Err(broken(&path, &format!("it holds no data, and has no `{DATA}` beside it"))),
        }
    }

    pub(crate) fn file(&self) -> &Path {
        &self.0.manifest_path
    }

    /// The length of the path of the package that `folder` lies in, if it lies in one of these.
    pub(crate) fn closeness(&self, folder: &Path) -> Option<usize> {
        let package = pnp::get_package(&self.0, pnp::find_locator(&self.0, folder)?).ok()?;
        Some(package.package_location.as_os_str().len())
    }

    /// The folder of the package `name` for the package that `folder` lies in.
    pub(crate) fn find(&self, name: &str, folder: &Path) -> io::Result<Option<PathBuf>> {
        let user = |locator: &PackageLocator| match locator.name.as_str() {
            "" => "the project".to_owned(),
            name => format!("`{name}`"),
        };
        let why = match pnp::resolve_to_unqualified_via_manifest(&self.0, name, folder) {
            Ok(Resolution::Resolved(found, _)) => return Ok(Some(found.components().collect())),
            Ok(Resolution::Skipped) | Err(pnp::Error::BadSpecifier(_)) => return Ok(None),
            Err(pnp::Error::UndeclaredDependency(error)) => {
                format!("`{name}` is not among the dependencies of {}", user(&error.issuer_locator))
            }
            Err(pnp::Error::MissingPeerDependency(error)) => {
                format!("nothing provides {} with its peer `{name}`", user(&error.issuer_locator))
            }
            Err(other) => other.to_string(),
        };
        Err(io::Error::other(format!("{why}, according to `{}`", self.file().display())))
    }
}

fn digest<T: Send + Sync + 'static>(
    files: &Snapshot<'_>,
    path: &Path,
    parse: fn(&str) -> T,
) -> io::Result<Option<Arc<T>>> {
    files.digest(path, parse).map_err(|error| broken(path, error.message()))
}

fn placed(
    files: &Snapshot<'_>,
    cached: &Result<Cached, String>,
    path: &Path,
) -> io::Result<Manifest> {
    let cached = cached.as_ref().map_err(|why| broken(path, why))?;
    let mut manifest = cached.0.lock().unwrap_or_else(PoisonError::into_inner);
    if manifest.file().as_os_str().is_empty() {
        let real = files.real_path(path).unwrap_or(path);
        pnp::init_pnp_manifest(Arc::make_mut(&mut manifest.0), real);
    }
    Ok(manifest.clone())
}

fn parse(json: &str) -> Result<Cached, String> {
    let table = serde_json::Deserializer::from_str(json).into_iter().next().ok_or("it is empty")?;
    let table = table.map_err(|error| error.to_string())?;
    check_for_holes(&table)?;
    Ok(Cached(Mutex::new(Manifest(Arc::new(table)))))
}

fn check_for_holes(table: &pnp::Manifest) -> Result<(), String> {
    let packages = &table.package_registry_data;
    let has = |name: &str, reference: &str| {
        packages.get(name).is_some_and(|versions| versions.contains_key(reference))
    };
    if !has("", "") {
        return Err("it has no top-level package".to_owned());
    }
    let all = packages.values().flat_map(|versions| versions.values());
    for (name, target) in all.flat_map(|it| &it.package_dependencies).chain(&table.fallback_pool) {
        let (name, reference) = match target {
            Some(PackageDependency::Reference(reference)) => (name, reference),
            Some(PackageDependency::Alias(name, reference)) => (name, reference),
            None => continue,
        };
        if !has(name, reference) {
            return Err(format!("it refers to `{name}@{reference}`, which it does not list"));
        }
    }
    Ok(())
}

fn broken(path: &Path, why: &str) -> io::Error {
    io::Error::other(format!("`{}` is broken: {why}; run `yarn install`", path.display()))
}
