//! Lets jsonschema validate a tree with no conversion.

use std::borrow::Cow;
use std::cell::Cell;
use std::iter::{Map, RepeatN, Zip, repeat_n};

use cfg_tree::{Kind, Members, Node, Object};
use jsonschema::JsonType;
use jsonschema::json::{self, Json, JsonNumber, NodeIdentity};
use serde_json::{Number, Value};

pub(crate) struct Tree;

/// A borrowed part of a tree, which JSON Schema calls an instance.
pub(crate) struct Instance<'a, T: ?Sized>(&'a T, Option<&'a Budget>);

/// How many more errors the validator may make. It lists the errors of every branch, which for
/// nested alternatives takes exponential time, and it cannot be told to stop. So once the budget
/// is spent, all containers look empty to it, and its answer is of no use.
pub(crate) type Budget = Cell<usize>;

impl<'a> Instance<'a, Node> {
    pub(crate) fn of(node: &'a Node) -> Self {
        Self(node, None)
    }

    pub(crate) fn on_budget(node: &'a Node, budget: &'a Budget) -> Self {
        Self(node, Some(budget))
    }
}

impl<T: ?Sized> Instance<'_, T> {
    fn visible(&self, length: usize) -> usize {
        if self.1.is_some_and(|budget| budget.get() == 0) { 0 } else { length }
    }
}

impl<T: ?Sized> Clone for Instance<'_, T> {
    fn clone(&self) -> Self {
        Self(self.0, self.1)
    }
}

impl Json for Tree {
    type Node<'a> = Instance<'a, Node>;
    type PreparedKey = String;
    type StringBuffer = ();

    const ACYCLIC: bool = true;

    fn prepare_key(key: &str) -> String {
        key.to_owned()
    }

    fn with_string_node<T>((): &mut (), text: &str, f: impl FnOnce(Instance<'_, Node>) -> T) -> T {
        f(Instance::of(&Node::from(text)))
    }
}

impl<'a> json::Node<'a, Tree> for Instance<'a, Node> {
    type Object = Instance<'a, Object>;
    type Array = Instance<'a, [Node]>;
    type Number = Instance<'a, Number>;

    fn as_object(&self) -> Option<Self::Object> {
        self.0.as_object().map(|object| Instance(object, self.1))
    }

    fn as_array(&self) -> Option<Self::Array> {
        self.0.as_array().map(|elements| Instance(elements, self.1))
    }

    fn as_string(&self) -> Option<Cow<'a, str>> {
        self.0.as_str().map(Cow::Borrowed)
    }

    fn as_number(&self) -> Option<Self::Number> {
        self.0.as_number().map(|number| Instance(number, None))
    }

    fn as_boolean(&self) -> Option<bool> {
        self.0.as_bool()
    }

    fn is_null(&self) -> bool {
        self.0.is_null()
    }

    fn json_type(&self) -> JsonType {
        match self.0.kind() {
            Kind::Bool => JsonType::Boolean,
            Kind::Number => JsonType::Number,
            Kind::String => JsonType::String,
            Kind::Array => JsonType::Array,
            Kind::Object => JsonType::Object,
            _ => JsonType::Null,
        }
    }

    fn equals_value(&self, expected: &Value) -> bool {
        json::cmp::equal(&self.0.to_value(), expected)
    }

    /// Each error holds a copy of its value, so this is where errors are counted.
    fn to_value(&self) -> Cow<'a, Value> {
        if let Some(budget) = self.1 {
            budget.set(budget.get().saturating_sub(1));
        }
        Cow::Owned(self.0.to_value())
    }

    fn identity(&self) -> Option<NodeIdentity> {
        Some(NodeIdentity::new(std::ptr::from_ref(self.0).addr()))
    }
}

type Member<'a> = (&'a str, Instance<'a, Node>);

/// The children that `I` gives, each made a `T` that shares its parent's budget.
type Children<'a, I, T> =
    Map<Zip<I, RepeatN<Option<&'a Budget>>>, fn((<I as Iterator>::Item, Option<&'a Budget>)) -> T>;

impl<'a> json::Object<'a, Tree> for Instance<'a, Object> {
    type Node = Instance<'a, Node>;
    type MemberName = &'a str;
    type MembersIter = Children<'a, Members<'a>, Member<'a>>;

    fn len(&self) -> usize {
        self.0.len()
    }

    fn get(&self, key: &String) -> Option<Self::Node> {
        self.0.get(key).filter(|_| self.visible(1) > 0).map(|value| Instance(value, self.1))
    }

    fn members(&self) -> Self::MembersIter {
        let members = self.0.iter().zip(repeat_n(self.1, self.visible(self.0.len())));
        members.map(|((key, value), budget)| (key.as_str(), Instance(value, budget)))
    }
}

impl<'a> json::Array<'a, Tree> for Instance<'a, [Node]> {
    type Node = Instance<'a, Node>;
    type ElementsIter = Children<'a, std::slice::Iter<'a, Node>, Self::Node>;

    fn len(&self) -> usize {
        self.0.len()
    }

    fn elements(&self) -> Self::ElementsIter {
        let elements = self.0.iter().zip(repeat_n(self.1, self.visible(self.0.len())));
        elements.map(|(element, budget)| Instance(element, budget))
    }
}

impl JsonNumber for Instance<'_, Number> {
    fn as_u64(&self) -> Option<u64> {
        self.0.as_u64()
    }

    fn as_i64(&self) -> Option<i64> {
        self.0.as_i64()
    }

    fn as_f64(&self) -> Option<f64> {
        self.0.as_f64()
    }

    fn as_str(&self) -> Cow<'_, str> {
        Cow::Owned(self.0.to_string())
    }

    fn to_number(&self) -> Cow<'_, Number> {
        Cow::Borrowed(self.0)
    }
}
