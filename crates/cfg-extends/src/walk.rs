//! The depth-first walk of an `extends` graph. It keeps its own stack, so no chain overflows the
//! thread's.

use std::collections::BTreeSet;
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use cfg_read::Snapshot;
use cfg_resolve::{ResolveError, join};
use cfg_tree::{Code, Diagnostic, Kind, Node, Object, nearest};

use crate::layer::Link;
use crate::{Extends, Layer, Parent, ParentRequest, Repeats, SnapshotDisk};

pub(crate) struct Walk<'a> {
    settings: &'a Extends,
    files: &'a Snapshot<'a>,
}

/// A layer whose parents are being walked.
struct Frame {
    layer: Layer,
    /// What makes it the same as another. An inline parent is like no other.
    identity: Option<OsString>,
    /// The parents still to visit, the next one last.
    parents: Vec<Node>,
    /// How many layers were begun before it.
    rank: usize,
}

impl<'a> Walk<'a> {
    pub(crate) fn new(settings: &'a Extends, files: &'a Snapshot<'a>) -> Self {
        Self { settings, files }
    }

    pub(crate) fn run(&self, entry: Layer) -> Result<Vec<Layer>, Diagnostic> {
        let identity = entry.real_file().map(OsString::from);
        let mut stack = vec![self.frame(entry, identity, 0)?];
        let mut finished = Vec::new();
        let mut seen = BTreeSet::new();
        while let Some(frame) = stack.last_mut() {
            let Some(value) = frame.parents.pop() else {
                if let Some(Frame { layer, identity, rank, .. }) = stack.pop() {
                    seen.extend(identity);
                    finished.push((rank, layer));
                }
                continue;
            };
            let link = Arc::new(Link { value, outer: frame.layer.via.clone() });
            let (layer, identity) =
                self.parent(&frame.layer, &link).map_err(|error| placed(error, &link))?;
            if let Some(identity) = &identity {
                if seen.contains(identity) {
                    continue;
                }
                match stack.iter().position(|frame| frame.identity.as_ref() == Some(identity)) {
                    Some(_) if self.settings.cut_cycles => continue,
                    Some(first) => return Err(placed(cycle(&stack[first..]), &link)),
                    None => {}
                }
            }
            if stack.len() >= self.settings.max_chain {
                let limit = self.settings.max_chain;
                let message =
                    format!("this chain of parents is longer than the limit of {limit} files");
                return Err(placed(Diagnostic::error(Code::Limit, message), &link));
            }
            stack.push(self.frame(layer, identity, finished.len() + stack.len())?);
        }
        if self.settings.repeats == Repeats::KeepLast {
            // The walk went from the last parent to the first, so the first visit is the last use.
            finished.sort_unstable_by_key(|&(rank, _)| std::cmp::Reverse(rank));
        }
        Ok(finished.into_iter().map(|(_, layer)| layer).collect())
    }

    fn frame(
        &self,
        layer: Layer,
        identity: Option<OsString>,
        rank: usize,
    ) -> Result<Frame, Diagnostic> {
        let mut parents = Vec::new();
        for key in self.settings.keys.iter() {
            let Some(value) = layer.written.get(key) else { continue };
            for parent in value.as_array().unwrap_or(std::slice::from_ref(value)) {
                let is_blank = parent.is_null() || parent.as_str() == Some("");
                match parent.kind() {
                    _ if is_blank && self.settings.blank_parents => {}
                    Kind::String if !is_blank => parents.push(parent.clone()),
                    Kind::Object if self.settings.inline_parents => parents.push(parent.clone()),
                    _ => return Err(self.invalid(key, parent).with_chain(layer.chain())),
                }
            }
        }
        if self.settings.repeats == Repeats::KeepFirst {
            parents.reverse();
        }
        Ok(Frame { layer, identity, parents, rank })
    }

    fn parent(
        &self,
        child: &Layer,
        link: &Arc<Link>,
    ) -> Result<(Layer, Option<OsString>), Diagnostic> {
        let (folder, via) = (child.folder(), Some(Arc::clone(link)));
        let Some(specifier) = link.value.as_str() else {
            let inline =
                self.tree_layer(link.value.clone(), child.file.clone(), folder.into(), via)?;
            return Ok((inline, None));
        };
        let request = ParentRequest { specifier, file: &child.file, folder };
        let answer = self.settings.hooks.iter().find_map(|hook| hook(&request).transpose());
        let file = match answer.transpose()? {
            Some(Parent::Tree(tree)) => {
                let layer = self.tree_layer(tree, specifier.into(), folder.into(), via)?;
                return Ok((layer, Some(specifier.into())));
            }
            Some(Parent::File(file)) => join(folder, file),
            None => self.resolve(specifier, folder).map_err(|why| self.not_found(request, &why))?,
        };
        tracing::debug!(specifier, parent = %file.display(), "resolved");
        let layer = self.file_layer(file, via)?.ok_or_else(|| {
            let message =
                format!("cannot find `{specifier}`: the file that it stands for is missing");
            Diagnostic::error(Code::ExtendsNotFound, message)
        })?;
        let identity = layer.real_file().map(OsString::from);
        Ok((layer, identity))
    }

    fn resolve(&self, specifier: &str, folder: &Path) -> Result<PathBuf, ResolveError> {
        self.settings.resolver.resolve(&SnapshotDisk::new(self.files), specifier, folder)
    }

    pub(crate) fn file_layer(
        &self,
        file: PathBuf,
        via: Option<Arc<Link>>,
    ) -> Result<Option<Layer>, Diagnostic> {
        let document = match self.files.read(&file) {
            Ok(Some(document)) => document,
            Ok(None) => return Ok(None),
            // The fault is not the script's, but of the file that names it.
            Err(error)
                if via.is_some()
                    && error.code() == Code::Script
                    && !self.files.reader().allows_scripts() =>
            {
                let refusal = Diagnostic::error(Code::Script, error.message());
                return Err(refusal.with_help(error.help().unwrap_or_default()));
            }
            Err(error) => return Err(error),
        };
        let written = match document.is_empty() && self.settings.empty_files {
            true => Node::from(Object::new()).at(document.source().origin(0..0)),
            false => document.object()?.clone(),
        };
        let keys = Arc::clone(&self.settings.keys);
        let folder = file.parent().unwrap_or(&file).to_owned();
        Ok(Some(Layer { file, folder, written, document: Some(document), via, keys }))
    }

    pub(crate) fn tree_layer(
        &self,
        written: Node,
        file: PathBuf,
        folder: PathBuf,
        via: Option<Arc<Link>>,
    ) -> Result<Layer, Diagnostic> {
        if written.as_object().is_none() {
            let message = format!("a config must be an object, not {}", written.kind());
            return Err(Diagnostic::error(Code::NotObject, message).at(written.origin()));
        }
        self.files.reader().check_depth(&written)?;
        let keys = Arc::clone(&self.settings.keys);
        Ok(Layer { file, folder, written, document: None, via, keys })
    }

    fn invalid(&self, key: &str, value: &Node) -> Diagnostic {
        let inline = if self.settings.inline_parents { ", an object" } else { "" };
        let found = if value.as_str().is_some() {
            "an empty string".into()
        } else {
            value.kind().to_string()
        };
        let message =
            format!("`{key}` takes a path, a package{inline} or a list of those, not {found}");
        Diagnostic::error(Code::ExtendsInvalid, message)
            .at(value.origin())
            .with_help(format!("name a parent such as `./base.json`, or remove `{key}`"))
    }

    fn not_found(&self, request: ParentRequest<'_>, why: &ResolveError) -> Diagnostic {
        let mut error = Diagnostic::error(Code::ExtendsNotFound, why.to_string());
        let Some(search) = why.describe_search() else { return error };
        error = error.with_note(search);
        let specifier = request.specifier;
        let local = format!("./{specifier}");
        if self.resolve(&local, request.folder).is_ok() {
            return error.with_help(format!("write `{local}`; without `./`, it names a package"));
        }
        let (folders, last) =
            specifier.split_at(specifier.rfind(['/', '\\']).map_or(0, |slash| slash + 1));
        let near_miss = why.tried().iter().find_map(|tried| {
            let wanted = tried.file_name()?.to_str().filter(|name| name.starts_with(last))?;
            let names = self.files.list(tried.parent()?);
            let mut others: Vec<_> = names.iter().filter_map(|name| name.to_str()).collect();
            others.retain(|name| *name != wanted && tried.with_file_name(name) != request.file);
            others.sort_unstable();
            nearest(wanted, others).map(|name| format!("{folders}{name}"))
        });
        error.with_suggestion(near_miss.as_deref())
    }
}

/// Places an error of the step along `link`, and says how the walk came to the file at fault.
fn placed(error: Diagnostic, link: &Link) -> Diagnostic {
    let last_step = if error.file().is_some() { Some(link) } else { link.outer.as_deref() };
    error.at(link.value.origin()).with_chain(Link::chain(last_step))
}

fn cycle(frames: &[Frame]) -> Diagnostic {
    let files = frames.iter().chain(frames.first()).filter_map(|frame| frame.identity.as_ref());
    let files: Vec<_> = files.map(|file| format!("`{}`", file.display())).collect();
    let message = format!("the parents form a cycle: {}", files.join(" -> "));
    Diagnostic::error(Code::ExtendsCycle, message).with_help(match frames {
        [_] => "a file cannot extend itself; name another, or remove this",
        _ => "remove one of these links, and move what the files share to a new parent",
    })
}
