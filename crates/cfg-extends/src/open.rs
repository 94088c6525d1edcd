//! From a file, a value or an `extends` value to one layer.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use cfg_lexical::split_last;
use cfg_read::{Document, Snapshot};
use cfg_resolve::{ResolveError, join};
use cfg_tree::{Code, Diagnostic, Kind, Node, Object, nearest};

use crate::layer::Link;
use crate::{Extends, Layer, Parent, ParentRequest, SnapshotDisk};

pub(crate) struct Opener<'a> {
    pub(crate) settings: &'a Extends,
    pub(crate) files: &'a Snapshot<'a>,
}

/// A layer, as far as it can be known.
pub(crate) struct Opened {
    pub(crate) layer: Layer,
    /// What makes it the same as another. An inline parent is like no other.
    pub(crate) identity: Option<OsString>,
    /// The values that name its parents, in the order written.
    pub(crate) parents: Vec<Node>,
    /// Its faults. The walk reports them, since it knows whether it has met the layer before.
    pub(crate) errors: Vec<Diagnostic>,
}

impl Opener<'_> {
    /// The parent that `link` names.
    pub(crate) fn parent(&self, child: &Layer, link: &Arc<Link>) -> Result<Opened, Diagnostic> {
        let (folder, via) = (child.folder(), Some(Arc::clone(link)));
        let Some(specifier) = link.value.as_str() else {
            return Ok(self.tree(link.value.clone(), child.file.clone(), folder.into(), via));
        };
        let request = ParentRequest { specifier, file: &child.file, folder };
        let answer = self.settings.hooks.iter().find_map(|hook| hook(&request).transpose());
        let file = match answer.transpose()? {
            Some(Parent::Tree(tree)) => {
                let opened = self.tree(tree, specifier.into(), folder.into(), via);
                return Ok(Opened { identity: Some(specifier.into()), ..opened });
            }
            Some(Parent::File(file)) => join(folder, file),
            None => {
                (self.settings.lookups.resolve(self.files, specifier, folder, child.via.is_some()))
                    .map_err(|why| self.not_found(request, &why))?
            }
        };
        tracing::debug!(specifier, parent = %file.display(), "resolved");
        let section = self.settings.sections_of(&file).next().map(str::to_owned);
        self.file(file, via).ok_or_else(|| {
            let why = match section {
                Some(pointer) => format!("that file has nothing at `{pointer}`"),
                None => "the file that it stands for is missing".to_owned(),
            };
            Diagnostic::error(Code::ExtendsNotFound, format!("cannot find `{specifier}`: {why}"))
        })
    }

    /// `None` if the file is missing, or lacks its section.
    pub(crate) fn file(&self, file: PathBuf, via: Option<Arc<Link>>) -> Option<Opened> {
        let (document, mut errors) = match self.files.read_partial(&file) {
            Ok(document) => {
                let document = document?;
                let errors = document.errors().to_vec();
                (Some(document), errors)
            }
            Err(error) if via.is_some() => (None, vec![self.of_a_parent(error)]),
            Err(error) => (None, vec![error]),
        };
        let content = document.as_ref().map(|document| self.content(&file, document));
        let value = match content {
            Some(Ok(Some(value))) => Some(value),
            // What else seems wrong with a broken file follows from that.
            _ if !errors.is_empty() => None,
            Some(Err(error)) => {
                errors.push(error);
                None
            }
            _ => return None,
        };
        let value = value.as_ref();
        let written = match value {
            Some(object) if object.as_object().is_some() => object.clone(),
            _ => {
                let start = document.as_ref().map(|document| document.source().origin(0..0));
                Node::from(Object::new()).at(value.and_then(Node::origin).cloned().or(start))
            }
        };
        let lone_specifier = value.filter(|value| value.as_str().is_some_and(|it| !it.is_empty()));
        let parents = Vec::from_iter(lone_specifier.cloned());
        let identity = match &document {
            Some(document) => document.source().file(),
            None => self.files.real_path(&file).unwrap_or(&file),
        };
        let identity = Some(identity.into());
        let keys = Arc::clone(&self.settings.keys);
        let folder = split_last(&file).map_or(&*file, |(folder, _)| folder).to_owned();
        let layer = Layer { file, folder, written, document, via, also_via: Vec::new(), keys };
        Some(self.with_parents(Opened { layer, identity, parents, errors }))
    }

    pub(crate) fn tree(
        &self,
        value: Node,
        file: PathBuf,
        folder: PathBuf,
        via: Option<Arc<Link>>,
    ) -> Opened {
        let checked = must_be_object(&value).and_then(|()| self.files.reader().check_depth(&value));
        let (written, errors) = match checked {
            Ok(()) => (value, Vec::new()),
            Err(error) => (Object::new().into(), vec![error]),
        };
        let keys = Arc::clone(&self.settings.keys);
        let layer =
            Layer { file, folder, written, document: None, via, also_via: Vec::new(), keys };
        self.with_parents(Opened { layer, identity: None, parents: Vec::new(), errors })
    }

    /// The config in a file: an object, or what may stand in for one. `None` if the file lacks its
    /// section.
    fn content(&self, file: &Path, document: &Document) -> Result<Option<Node>, Diagnostic> {
        let stands_in = |value: &Node| {
            self.settings.lone_specifiers && matches!(value.kind(), Kind::String | Kind::Null)
        };
        let mut sections = self.settings.sections_of(file).peekable();
        if sections.peek().is_some() {
            let Some(section) = sections.find_map(|pointer| document.section(pointer)) else {
                return Ok(None);
            };
            if !stands_in(section) {
                must_be_object(section)?;
            }
            return Ok(Some(section.clone()));
        }
        match document.root() {
            Err(_) if self.settings.empty_files => Ok(Some(Node::null())),
            Ok(root) if stands_in(root) => Ok(Some(root.clone())),
            _ => document.object().cloned().map(Some),
        }
    }

    fn with_parents(&self, mut opened: Opened) -> Opened {
        for key in self.settings.keys.iter() {
            let Some(value) = opened.layer.written.get(key) else { continue };
            for parent in value.as_array().unwrap_or(std::slice::from_ref(value)) {
                let is_blank = parent.is_null() || parent.as_str() == Some("");
                match parent.kind() {
                    _ if is_blank && self.settings.blank_parents => {}
                    Kind::String if !is_blank => opened.parents.push(parent.clone()),
                    Kind::Object if self.settings.inline_parents => {
                        opened.parents.push(parent.clone());
                    }
                    _ => opened.errors.push(self.invalid(key, parent)),
                }
            }
        }
        opened
    }

    fn resolve(&self, specifier: &str, folder: &Path) -> Result<PathBuf, ResolveError> {
        self.settings.lookups.resolver.resolve(&SnapshotDisk::new(self.files), specifier, folder)
    }

    /// That a script is not allowed is no fault of the script, but of the file that names it.
    fn of_a_parent(&self, error: Diagnostic) -> Diagnostic {
        if error.code() != Code::Script || self.files.reader().allows_scripts() {
            return error;
        }
        Diagnostic::error(Code::Script, error.message()).with_help(error.help().unwrap_or_default())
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
        if why.suggestion().is_some() {
            return error.with_suggestion(why.suggestion());
        }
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

fn must_be_object(value: &Node) -> Result<(), Diagnostic> {
    if value.as_object().is_some() {
        return Ok(());
    }
    let message = format!("a config must be an object, not {}", value.kind());
    Err(Diagnostic::error(Code::NotObject, message).at(value.origin()))
}
