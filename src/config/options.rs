//! The options by name, for command lines, settings files and bindings.

use std::fmt::Display;
use std::str::FromStr;
use std::time::Duration;

use super::settings::Config;
use crate::{Error, Result};

/// One option of a [`Config`], as text.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct ConfigOption {
    /// Its name, which is also its command-line flag.
    pub name: &'static str,
    /// What to call its value in help, or `None` for a switch, which is `true` or `false`.
    pub value_name: Option<&'static str>,
    /// What it does, in one line.
    pub help: &'static str,
    set: fn(&mut Config, &str) -> Result<()>,
    get: fn(&Config) -> String,
}

macro_rules! option {
    ($name:literal, $value:expr, $($field:ident).+, $help:literal) => {
        ConfigOption {
            name: $name,
            value_name: $value,
            help: $help,
            set: |config, text| Text::parse(text).map(|value| config.$($field).+ = value),
            get: |config| config.$($field).+.show(),
        }
    };
}

#[rustfmt::skip]
const OPTIONS: &[ConfigOption] = &[
    option!("look-ahead", Some("NAME"), look_ahead,
        "Pruning after each assignment: auto, none, mfc, fc, pla, fla, tla[:D], sala[:C], sla or mac"),
    option!("var-order", Some("NAME"), var_order,
        "Next variable: lex, deg, ddeg, dom or dom-wdeg; auto is dom under a named look-ahead"),
    option!("val-order", Some("NAME"), val_order,
        "Next value: lex, mc, md, wmd, pds or lsvf; auto is lex under a named look-ahead"),
    option!("backjump", Some("NAME"), backjump,
        "Going back: off, graph or conflict; auto is off under a named look-ahead"),
    option!("backmark", None, backmark,
        "With mfc, skip a value that is known to empty a domain"),
    option!("lvo-deep", None, lvo.deep,
        "Rank values by the whole look-ahead, not just its forward check"),
    option!("lvo-depth", Some("D"), lvo.depth,
        "Rank values only down to this depth"),
    option!("lvo-min-removals", Some("N"), lvo.min_removals,
        "Stop ranking below a variable whose values each remove fewer than this many others"),
    option!("lvo-after", Some("NODES"), lvo.after,
        "Search this many nodes without ranking, then start again with it"),
    option!("pds-weights", Some("A,B,C,D"), lvo.pds_weights,
        "The points of pds for a domain of 1, 2, 3 and 4 values"),
    option!("engine", Some("NAME"), engine,
        "fast, or reference: the naive solver, which counts checks"),
    option!("simd", Some("NAME"), simd,
        "Vector instructions: auto or portable"),
    option!("layout", Some("NAME"), layout,
        "Storage of domains and constraints: auto, packed or sparse"),
    option!("time-limit", Some("SECONDS"), time_limit,
        "Stop after this long"),
    option!("node-limit", Some("N"), node_limit,
        "Stop after this many nodes"),
    option!("gap", Some("SHARE"), gap,
        "With an objective, stop once it is within this share of its bound, as 0.01 for 1%"),
    option!("memory-limit", Some("MIB"), memory_limit,
        "Refuse a problem whose compiled form would be larger"),
    option!("threads", Some("N"), threads,
        "Search on this many threads"),
    option!("seed", Some("N"), seed,
        "The seed of auto's random choices"),
    option!("stress", None, stress,
        "For testing: turn thresholds down, so that tiny problems meet every technique"),
    option!("depth-stats", None, depth_stats,
        "Count nodes, and the values that passes test and remove, at each depth"),
];

impl Config {
    /// Every option that [`Config::set`] and [`Config::get`] know.
    pub fn options() -> &'static [ConfigOption] {
        OPTIONS
    }

    /// Sets an option from text, as the command line does. `none` lifts a time or node limit.
    pub fn set(&mut self, name: &str, value: &str) -> Result<()> {
        (find(name)?.set)(self, value).map_err(|error| Error::Config(format!("{name}: {error}")))
    }

    /// An option's value, as text that [`Config::set`] accepts.
    pub fn get(&self, name: &str) -> Result<String> {
        Ok((find(name)?.get)(self))
    }
}

fn find(name: &str) -> Result<&'static ConfigOption> {
    OPTIONS.iter().find(|option| option.name == name).ok_or_else(|| {
        let names: Vec<&str> = OPTIONS.iter().map(|option| option.name).collect();
        Error::Config(format!("there is no option `{name}`, only {}", names.join(", ")))
    })
}

/// A value of an option.
trait Text: Sized {
    fn parse(text: &str) -> Result<Self>;
    fn show(&self) -> String;
}

fn expected(what: impl Display, text: &str) -> Error {
    Error::Config(format!("`{text}` is not {what}"))
}

macro_rules! text {
    ($($type:ty),* => $parse:expr) => {$(
        impl Text for $type {
            fn parse(text: &str) -> Result<$type> {
                $parse(text)
            }

            fn show(&self) -> String {
                self.to_string()
            }
        }
    )*};
}

text!(super::LookAhead, super::VarOrder, super::ValOrder, super::Backjump => Self::from_str);
text!(super::Engine, super::Simd, super::Layout => Self::from_str);
text!(bool => |text| bool::from_str(text).map_err(|_| expected("true or false", text)));
text!(f64 => |text| f64::from_str(text).map_err(|_| expected("a number", text)));
text!(u16, u32, u64, usize => |text| Self::from_str(text)
    .map_err(|_| expected(format_args!("a whole number from 0 to {}", Self::MAX), text)));

impl Text for Duration {
    fn parse(text: &str) -> Result<Duration> {
        (text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok()))
            .ok_or_else(|| expected("a number of seconds from 0 to 1e19", text))
    }

    fn show(&self) -> String {
        self.as_secs_f64().to_string()
    }
}

impl<T: Text> Text for Option<T> {
    fn parse(text: &str) -> Result<Option<T>> {
        if text == "none" { Ok(None) } else { T::parse(text).map(Some) }
    }

    fn show(&self) -> String {
        self.as_ref().map_or("none".into(), T::show)
    }
}

impl Text for [u16; 4] {
    fn parse(text: &str) -> Result<[u16; 4]> {
        let numbers: Vec<u16> = text.split(',').map(Text::parse).collect::<Result<_>>()?;
        numbers.try_into().map_err(|_| expected("four numbers with commas between", text))
    }

    fn show(&self) -> String {
        self.map(|number| number.to_string()).join(",")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_option_reads_back_what_it_shows() {
        let mut changed = Config::default();
        for (name, value) in [("look-ahead", "sala:5"), ("time-limit", "1.5"), ("lvo-depth", "3")] {
            changed.set(name, value).unwrap();
        }
        let mut copy = Config::default();
        for option in Config::options() {
            copy.set(option.name, &changed.get(option.name).unwrap()).unwrap();
        }
        assert_eq!(copy, changed);
        assert_ne!(copy, Config::default());
    }

    #[test]
    fn a_bad_value_names_the_option_and_what_is_allowed() {
        let message = |name, value| Config::default().set(name, value).unwrap_err().to_string();
        assert_eq!(message("simd", "sse"), "simd: `sse` is not one of auto, portable");
        assert!(message("time-limit", "-1").contains("seconds"));
        assert!(message("time-limit", "nan").contains("seconds"));
    }
}
