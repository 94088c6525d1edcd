//! The values of the options that take one of a few words.

use std::fmt;

/// An option's value, among the words that the compiler knows.
pub(crate) trait Choice: Sized {
    fn from_word(word: &str) -> Option<Self>;
}

macro_rules! choice {
    ($(#[$meta:meta])* $name:ident { $($variant:ident = $word:literal $(| $alias:literal)?,)* }) => {
        $(#[$meta])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum $name {
            $(#[doc = concat!("`", $word, "`", $(", or `", $alias, "`",)? ".")] $variant,)*
        }

        impl $name {
            /// The word for it in a config, in lower case.
            pub fn as_str(self) -> &'static str {
                match self {
                    $(Self::$variant => $word,)*
                }
            }
        }

        impl Choice for $name {
            fn from_word(word: &str) -> Option<Self> {
                let words = [$(($word, Self::$variant), $(($alias, Self::$variant),)?)*];
                let found = words.into_iter().find(|(each, _)| each.eq_ignore_ascii_case(word));
                found.map(|(_, choice)| choice)
            }
        }

        impl fmt::Display for $name {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_str(self.as_str())
            }
        }
    };
}

choice! {
    /// A value of `target`. Later editions are greater. The compiler treats `es3` as unset.
    #[derive(PartialOrd, Ord)]
    Target {
        Es5 = "es5",
        Es2015 = "es2015" | "es6",
        Es2016 = "es2016",
        Es2017 = "es2017",
        Es2018 = "es2018",
        Es2019 = "es2019",
        Es2020 = "es2020",
        Es2021 = "es2021",
        Es2022 = "es2022",
        Es2023 = "es2023",
        Es2024 = "es2024",
        Es2025 = "es2025",
        EsNext = "esnext",
    }
}

choice! {
    /// A value of `module`.
    Module {
        None = "none",
        CommonJs = "commonjs",
        Amd = "amd",
        Umd = "umd",
        System = "system",
        Es2015 = "es2015" | "es6",
        Es2020 = "es2020",
        Es2022 = "es2022",
        EsNext = "esnext",
        Node16 = "node16",
        Node18 = "node18",
        Node20 = "node20",
        NodeNext = "nodenext",
        Preserve = "preserve",
    }
}

choice! {
    /// A value of `moduleResolution`.
    ModuleResolution {
        Classic = "classic",
        Node10 = "node10" | "node",
        Node16 = "node16",
        NodeNext = "nodenext",
        Bundler = "bundler",
    }
}

choice! {
    /// A value of `moduleDetection`.
    ModuleDetection {
        Auto = "auto",
        Legacy = "legacy",
        Force = "force",
    }
}

choice! {
    /// A value of `jsx`.
    Jsx {
        Preserve = "preserve",
        React = "react",
        ReactNative = "react-native",
        ReactJsx = "react-jsx",
        ReactJsxDev = "react-jsxdev",
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::declaration::Type;
    use crate::table::COMPILER;

    fn unknown_words<T: Choice>(option: &str) -> Vec<&'static str> {
        let Type::Choice(words) = COMPILER.get(option).unwrap().expected else { panic!() };
        words.iter().copied().filter(|word| T::from_word(word).is_none()).collect()
    }

    #[test]
    fn each_of_the_compilers_words_has_a_variant() {
        assert_eq!(unknown_words::<Target>("target"), ["es3"]);
        assert_eq!(unknown_words::<Module>("module"), [""; 0]);
        assert_eq!(unknown_words::<ModuleResolution>("moduleResolution"), [""; 0]);
        assert_eq!(unknown_words::<ModuleDetection>("moduleDetection"), [""; 0]);
        assert_eq!(unknown_words::<Jsx>("jsx"), [""; 0]);
    }
}
