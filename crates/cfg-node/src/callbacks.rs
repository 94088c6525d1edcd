//! Calls from the engine to JavaScript's resolvers and inheritance functions.
//!
//! A loader's closures live as long as it does, but JavaScript lends its functions for one load
//! only: a lasting reference would keep the loader from being collected. So each load pushes a
//! [`Frame`], and the closures use the newest. A callback that loads again just pushes another.
//!
//! The JavaScript side catches what a callback throws, keeps it, and answers `null`. That ends the
//! load here, and the caller then gets the very object that was thrown.

use std::cell::{Cell, RefCell};
use std::rc::Rc;
use std::sync::Arc;

use cfg_loader::{Anchors, Code, Config, Diagnostic, Node, PathRequest, Sides};
use napi::Env;
use napi::bindgen_prelude::{Either, External, FnArgs, FunctionRef};
use napi_derive::napi;
use send_wrapper::SendWrapper;

use crate::returned;
use crate::tree::{Reached, Replay, Tree, source};
use crate::watching::text;

/// Takes a callback's number, and the property's name and value. For the first value of a layer it
/// also takes that, its file and the project's root.
pub(crate) type Resolve = FunctionRef<
    FnArgs<(u32, String, Value, Option<External<Layer>>, Option<String>, Option<String>)>,
    Answer,
>;

/// Takes a callback's number, the child's value and the parent's.
pub(crate) type Inherit = FunctionRef<FnArgs<(u32, External<Tree>, External<Tree>)>, Answer>;

type Value = Either<String, External<Tree>>;

/// A result in the form that [`returned`] reads, or `None` if the callback threw.
type Answer = Option<String>;

/// Stands for a resolver's `undefined` until the layer is done. Removing the member at once would
/// move those that are still to be resolved.
const UNDEFINED: &str = "\0undefined\0";

/// The loads that are under way. It may be carried to any thread, but used only on JavaScript's.
#[derive(Clone)]
pub(crate) struct Callbacks(Arc<SendWrapper<RefCell<Vec<Frame>>>>);

enum Frame {
    Load(Rc<Load>),
    /// A history is being made. Functions may be impure, so it gets the load's answers again.
    Replay(std::vec::IntoIter<Option<Node>>),
}

struct Load {
    env: Env,
    resolve: Resolve,
    inherit: Inherit,
    reached: RefCell<Reached>,
    /// The content of the [`Layer`] in hand, once JavaScript has that.
    layer: RefCell<Option<Rc<RefCell<Node>>>>,
    /// Whether the layer in hand holds an [`UNDEFINED`].
    has_undefined: Cell<bool>,
    inherited: RefCell<Vec<Option<Node>>>,
}

/// A layer that resolvers are called for. Few look at its content, so that crosses on demand.
pub struct Layer {
    /// As it stands during a call, and as it ended up afterwards.
    content: Rc<RefCell<Node>>,
    reached: Reached,
}

#[napi(catch_unwind)]
pub fn layer_content(layer: &External<Layer>) -> External<Tree> {
    Tree::argument(&layer.content.borrow(), layer.reached.clone())
}

impl Callbacks {
    pub(crate) fn new() -> Self {
        Self(Arc::new(SendWrapper::new(RefCell::default())))
    }

    /// Runs a load with these functions. Its result comes with what its history will need.
    pub(crate) fn lend<T>(
        &self,
        env: Env,
        (resolve, inherit): (Resolve, Inherit),
        work: impl FnOnce() -> T,
    ) -> (T, Option<Replay>) {
        let (reached, layer, has_undefined, inherited) = Default::default();
        let load =
            Rc::new(Load { env, resolve, inherit, reached, layer, has_undefined, inherited });
        let result = self.within(Frame::Load(Rc::clone(&load)), work);
        let (callbacks, answers) = (self.clone(), load.inherited.take());
        if answers.is_empty() {
            return (result, None);
        }
        let replay = move |config: &Config| {
            callbacks.within(Frame::Replay(answers.clone().into_iter()), || config.history());
        };
        (result, Some(Box::new(replay)))
    }

    /// The first step for each layer.
    pub(crate) fn begin_layer(&self, layer: &Node, anchors: &Anchors<'_>) {
        // Asking for this keeps the work from being reused, so every load calls every function.
        anchors.entry_folder();
        if let (Some(load), Some(source)) = (self.load(), source(layer)) {
            load.reached.borrow_mut().push((source.clone(), anchors.file().into()));
        }
    }

    /// The last step for each layer.
    pub(crate) fn end_layer(&self, mut layer: Node) -> Node {
        if let Some(load) = self.load()
            && let Some(content) = load.layer.take()
        {
            if load.has_undefined.take() {
                remove_undefined(&mut layer);
            }
            content.replace(layer.clone());
        }
        layer
    }

    pub(crate) fn resolve(
        &self,
        index: u32,
        request: &PathRequest<'_>,
    ) -> Result<Node, Diagnostic> {
        let (load, written) = (self.load().ok_or_else(failed)?, request.node());
        let reached = || load.reached.borrow().clone();
        let known = load.layer.borrow().clone();
        let (content, layer, file, project_root) = match known {
            Some(content) => (content, None, None, None),
            None => {
                let content = Rc::new(RefCell::new(request.layer().clone()));
                load.layer.replace(Some(Rc::clone(&content)));
                let layer = Layer { content: Rc::clone(&content), reached: reached() };
                let (file, root) = (text(request.anchors().file()), text(request.project_root()?));
                (content, Some(External::new(layer)), Some(file), Some(root))
            }
        };
        let value = match written.as_str() {
            Some(string) => Either::A(string.to_owned()),
            None => Either::B(Tree::argument(written, reached())),
        };
        content.replace(request.layer().clone());
        let arguments = (index, request.property_name(), value, layer, file, project_root);
        let answer = load.resolve.borrow_back(&load.env).and_then(|it| it.call(arguments.into()));
        // While this is held, each edit of the layer would have to copy it.
        content.take();
        Ok(read(answer, &[written])?.unwrap_or_else(|| {
            load.has_undefined.set(true);
            UNDEFINED.into()
        }))
    }

    pub(crate) fn inherit(&self, index: u32, sides: Sides<'_>) -> Result<Option<Node>, Diagnostic> {
        if let Some(Frame::Replay(answers)) = self.0.borrow_mut().last_mut() {
            return answers.next().ok_or_else(failed);
        }
        let load = self.load().ok_or_else(failed)?;
        let tree = |side| Tree::argument(side, load.reached.borrow().clone());
        let arguments = (index, tree(sides.child), tree(sides.parent));
        let answer = load.inherit.borrow_back(&load.env).and_then(|it| it.call(arguments.into()));
        let value = read(answer, &[sides.child, sides.parent])?;
        load.inherited.borrow_mut().push(value.clone());
        Ok(value)
    }

    fn load(&self) -> Option<Rc<Load>> {
        match self.0.borrow().last()? {
            Frame::Load(load) => Some(Rc::clone(load)),
            Frame::Replay(_) => None,
        }
    }

    fn within<T>(&self, frame: Frame, work: impl FnOnce() -> T) -> T {
        /// Pops the frame after a panic too.
        struct Pushed<'a>(&'a Callbacks);

        impl Drop for Pushed<'_> {
            fn drop(&mut self) {
                self.0.0.borrow_mut().pop();
            }
        }

        self.0.borrow_mut().push(frame);
        let _pushed = Pushed(self);
        work()
    }
}

fn read(answer: napi::Result<Answer>, arguments: &[&Node]) -> Result<Option<Node>, Diagnostic> {
    let unreadable = |why: String| failed().with_note(why);
    let tokens = answer.map_err(|why| unreadable(why.to_string()))?.ok_or_else(failed)?;
    returned::read(&tokens, arguments).map_err(|why| unreadable(why.to_string()))
}

fn failed() -> Diagnostic {
    Diagnostic::error(Code::Custom, "the callback for this value gave no result")
}

fn is_undefined(node: &Node) -> bool {
    node.as_str() == Some(UNDEFINED)
}

fn holds_undefined(node: &Node) -> bool {
    node.children().any(|(_, child)| is_undefined(child) || holds_undefined(child))
}

/// As `JSON.stringify` would: a member goes, and an element becomes `null`.
fn remove_undefined(node: &mut Node) {
    if is_undefined(node) {
        *node = node.rewritten(Node::null());
    } else if !holds_undefined(node) {
        // It stays shared.
    } else if let Some(object) = node.as_object_mut() {
        object.retain(|_, member| {
            let is_kept = !is_undefined(member);
            remove_undefined(member);
            is_kept
        });
    } else if let Some(elements) = node.as_array_mut() {
        elements.iter_mut().for_each(remove_undefined);
    }
}
