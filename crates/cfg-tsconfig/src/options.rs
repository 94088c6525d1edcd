//! `compilerOptions` as the compiler computes them.

use std::path::Path;

use cfg_loader::{Config, Node, Object};

use crate::choices::{Choice, Jsx, Module, ModuleDetection, ModuleResolution, Target};
use crate::declaration::Type;
use crate::setting::{Cause, Setting};
use crate::table::COMPILER;

/// The options that the compiler works out from others, or that have a default of note.
const COMPUTED: [&str; 18] = [
    "target",
    "module",
    "moduleResolution",
    "moduleDetection",
    "allowImportingTsExtensions",
    "allowJs",
    "allowSyntheticDefaultImports",
    "alwaysStrict",
    "declaration",
    "declarationMap",
    "esModuleInterop",
    "incremental",
    "isolatedModules",
    "preserveConstEnums",
    "resolveJsonModule",
    "resolvePackageJsonExports",
    "resolvePackageJsonImports",
    "useDefineForClassFields",
];

const FOLLOW_STRICT: [&str; 8] = [
    "noImplicitAny",
    "noImplicitThis",
    "strictBindCallApply",
    "strictBuiltinIteratorReturn",
    "strictFunctionTypes",
    "strictNullChecks",
    "strictPropertyInitialization",
    "useUnknownInCatchVariables",
];

/// The `compilerOptions` of a loaded tsconfig as TypeScript 6.0 uses them: written, implied by
/// another option, or by default. A value of the wrong type, or an unknown one, counts as unset.
///
/// ```
/// use cfg_tsconfig::{Cause, CompilerOptions, ModuleResolution};
///
/// let written = serde_json::json!({"compilerOptions": {"module": "NodeNext"}});
/// let config = cfg_tsconfig::tsconfig().build()?.load_value(written, "/app")?;
/// let resolution = CompilerOptions::of(&config).module_resolution();
/// assert_eq!(resolution.value, ModuleResolution::NodeNext);
/// assert!(matches!(resolution.cause, Cause::Implied { option: "module", .. }));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct CompilerOptions<'a> {
    tree: &'a Node,
}

impl<'a> CompilerOptions<'a> {
    /// The options of a config that a [`tsconfig`](crate::tsconfig()) loader gave.
    pub fn of(config: &'a Config) -> Self {
        Self { tree: config.tree() }
    }

    /// Any option, spelled as in a config. It is `None` if the compiler has no such option, or if
    /// it is unset and neither computed nor a boolean.
    pub fn get(self, name: &str) -> Option<Setting<'a, Node>> {
        let setting = match name {
            "target" => self.target().map(|value| value.as_str().into()),
            "module" => self.module().map(|value| value.as_str().into()),
            "moduleResolution" => self.module_resolution().map(|value| value.as_str().into()),
            "moduleDetection" => self.module_detection().map(|value| value.as_str().into()),
            _ => match self.flag(name) {
                Some(flag) => flag.map(Node::from),
                None => self.read(name, |node| Some(node.clone()))?,
            },
        };
        match setting.cause {
            Cause::Written(node) => Some(Setting::written(node.clone(), node)),
            _ => Some(setting),
        }
    }

    /// The whole config, with each option that the compiler computes set to its value.
    pub fn effective_config(self) -> Node {
        let written = self.tree.get(COMPILER.key);
        let mut options = written.cloned().unwrap_or_else(|| Object::new().into());
        for name in COMPUTED.into_iter().chain(FOLLOW_STRICT) {
            if let Some(setting) = self.get(name)
                && !matches!(setting.cause, Cause::Written(_))
                && let Some(options) = options.as_object_mut()
            {
                let origin = setting.origin().cloned();
                options.insert(name, setting.value.at(origin));
            }
        }
        let mut tree = self.tree.clone();
        if let Some(sections) = tree.as_object_mut() {
            sections.insert(COMPILER.key, options);
        }
        tree
    }

    /// `target`.
    pub fn target(self) -> Setting<'a, Target> {
        self.choice("target").unwrap_or(Setting::by_default(Target::Es2025))
    }

    /// `module`, which otherwise follows `target`.
    pub fn module(self) -> Setting<'a, Module> {
        self.choice("module").unwrap_or_else(|| {
            let target = self.target();
            let module = match target.value {
                Target::EsNext => Module::EsNext,
                edition if edition >= Target::Es2022 => Module::Es2022,
                edition if edition >= Target::Es2020 => Module::Es2020,
                edition if edition >= Target::Es2015 => Module::Es2015,
                _ => Module::CommonJs,
            };
            target.implies("target", module)
        })
    }

    /// `moduleResolution`, which otherwise follows `module`.
    pub fn module_resolution(self) -> Setting<'a, ModuleResolution> {
        self.choice("moduleResolution").unwrap_or_else(|| {
            let module = self.module();
            let resolution = match module.value {
                Module::None | Module::Amd | Module::Umd | Module::System => {
                    ModuleResolution::Classic
                }
                Module::Node16 | Module::Node18 | Module::Node20 => ModuleResolution::Node16,
                Module::NodeNext => ModuleResolution::NodeNext,
                _ => return Setting::by_default(ModuleResolution::Bundler),
            };
            module.implies("module", resolution)
        })
    }

    /// `moduleDetection`, which otherwise follows `module`.
    pub fn module_detection(self) -> Setting<'a, ModuleDetection> {
        self.choice("moduleDetection").unwrap_or_else(|| {
            let module = self.module();
            match module.value {
                Module::Node16 | Module::Node18 | Module::Node20 | Module::NodeNext => {
                    module.implies("module", ModuleDetection::Force)
                }
                _ => Setting::by_default(ModuleDetection::Auto),
            }
        })
    }

    /// `jsx`, if it is set.
    pub fn jsx(self) -> Option<Setting<'a, Jsx>> {
        self.choice("jsx")
    }

    /// A boolean option, such as `useDefineForClassFields`. It is `None` only if the compiler has
    /// no boolean of that name.
    pub fn flag(self, name: &str) -> Option<Setting<'a, bool>> {
        let option = COMPILER.get(name).filter(|option| option.expected == Type::Boolean)?;
        let written = self.read(name, Node::as_bool);
        let own = written.unwrap_or(Setting::by_default(option.is_on_by_default));
        let turned_on_by = |other| match self.flag(other) {
            Some(other_flag) if other_flag.value && !own.value => other_flag.implies(other, true),
            _ => own,
        };
        let follows = |other| Some(self.flag(other)?).map(|flag| flag.implies(other, flag.value));
        Some(match name {
            "allowImportingTsExtensions" => turned_on_by("rewriteRelativeImportExtensions"),
            "declaration" | "incremental" => turned_on_by("composite"),
            "isolatedModules" => turned_on_by("verbatimModuleSyntax"),
            "preserveConstEnums" => turned_on_by("isolatedModules"),
            "declarationMap" if own.value && !self.is_on("declaration") => {
                let written = self.written("declaration");
                Setting { value: false, cause: Cause::Implied { option: "declaration", written } }
            }
            "resolvePackageJsonExports" | "resolvePackageJsonImports" => {
                let resolution = self.module_resolution();
                match resolution.value {
                    ModuleResolution::Classic | ModuleResolution::Node10 => written
                        .filter(|written| !written.value)
                        .unwrap_or(resolution.implies("moduleResolution", false)),
                    _ => written.unwrap_or(resolution.implies("moduleResolution", true)),
                }
            }
            _ if written.is_some() => own,
            "allowJs" => follows("checkJs")?,
            "resolveJsonModule" => self.implied_json_modules(),
            "useDefineForClassFields" => {
                let target = self.target();
                target.implies("target", target.value >= Target::Es2022)
            }
            _ if FOLLOW_STRICT.contains(&name) => follows("strict")?,
            _ => own,
        })
    }

    /// A string option, such as `jsxImportSource`, if it is set.
    pub fn text(self, name: &str) -> Option<Setting<'a, &'a str>> {
        self.read(name, Node::as_str)
    }

    /// A path option, such as `outDir` or `baseUrl`, if it is set. It is absolute.
    pub fn path(self, name: &str) -> Option<Setting<'a, &'a Path>> {
        COMPILER.get(name).filter(|option| option.expected == Type::Path)?;
        Some(self.text(name)?.map(Path::new))
    }

    /// The strings of a list option, such as `customConditions` or `rootDirs`, if it is set.
    pub fn list(self, name: &str) -> Option<Setting<'a, Vec<&'a str>>> {
        let Type::List(element) = COMPILER.get(name)?.expected else { return None };
        let elements = self.read(name, Node::as_array)?;
        Some(elements.map(|all| {
            all.iter().filter(|each| element.accepts(each)).filter_map(Node::as_str).collect()
        }))
    }

    pub(crate) fn is_on(self, name: &str) -> bool {
        self.flag(name).is_some_and(|flag| flag.value)
    }

    /// The option's value, if the compiler takes it.
    pub(crate) fn written(self, name: &str) -> Option<&'a Node> {
        let value = self.tree.get(COMPILER.key)?.get(name)?;
        let option = COMPILER.get(name)?;
        if option.expected.accepts(value) && !option.is_command_line_only {
            Some(value)
        } else {
            None
        }
    }

    fn implied_json_modules(self) -> Setting<'a, bool> {
        let module = self.module();
        if matches!(module.value, Module::Node20 | Module::NodeNext) {
            return module.implies("module", true);
        }
        let resolution = self.module_resolution();
        resolution.implies("moduleResolution", resolution.value == ModuleResolution::Bundler)
    }

    fn choice<T: Choice>(self, name: &str) -> Option<Setting<'a, T>> {
        self.read(name, |node| T::from_word(node.as_str()?))
    }

    fn read<T>(self, name: &str, typed: impl Fn(&'a Node) -> Option<T>) -> Option<Setting<'a, T>> {
        let node = self.written(name)?;
        Some(Setting::written(typed(node)?, node))
    }
}
