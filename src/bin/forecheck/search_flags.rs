//! A flag for each option of the library's [`Config`].

use clap::{Arg, ArgAction, ArgMatches};
use forecheck::{Config, Error, Model, Result, Var};

pub fn args() -> impl Iterator<Item = Arg> {
    args_where(|_| true)
}

/// Some of [`args`], by name. The others then count as not given.
pub fn args_where(wanted: impl Fn(&str) -> bool) -> impl Iterator<Item = Arg> {
    let options =
        Config::options().iter().filter(move |option| wanted(option.name)).map(|option| {
            let is_limit = option.name.ends_with("-limit") || option.name == "gap";
            let heading = if is_limit { "Limits" } else { "Search" };
            let arg =
                Arg::new(option.name).long(option.name).help(option.help).help_heading(heading);
            let arg = arg.short((option.name == "seed").then_some('r'));
            match option.value_name {
                // So that a negative number gets the option's own message.
                Some(name) => arg.value_name(name).allow_negative_numbers(true),
                None => arg.action(ArgAction::Set).num_args(0).default_missing_value("true"),
            }
        });
    let order = Arg::new("domain-order").long("domain-order").value_name("VAR=A,B,...");
    let help = "Put these values first in a variable's domain order; may be repeated";
    options.chain([order.action(ArgAction::Append).help(help).help_heading("Search")])
}

/// Everything but the domain orders, which need the model. It is not yet validated.
pub fn config(args: &ArgMatches) -> Result<Config> {
    let mut config = Config::default();
    for option in Config::options() {
        if let Ok(Some(value)) = args.try_get_one::<String>(option.name) {
            config.set(option.name, value)?;
        }
    }
    Ok(config)
}

pub fn domain_orders(args: &ArgMatches, model: &Model) -> Result<Vec<(Var, Vec<i64>)>> {
    let order = |text: &String| {
        let fault = |why: String| Error::Config(format!("--domain-order {text}: {why}"));
        let (name, values) =
            text.rsplit_once('=').ok_or_else(|| fault("expected VAR=A,B,...".into()))?;
        let var = model.vars().find(|&var| model.name(var) == name.trim());
        let var = var.ok_or_else(|| fault(format!("there is no variable `{name}`")))?;
        let value = |word: &str| {
            let value = if model.is_symbolic(var) { model.symbol(word) } else { word.parse().ok() };
            let value = value.filter(|&value| model.domain(var).contains(value));
            value.ok_or_else(|| fault(format!("`{word}` is not a value of {name}")))
        };
        Ok((var, values.split(',').map(str::trim).map(value).collect::<Result<_>>()?))
    };
    args.get_many("domain-order").into_iter().flatten().map(order).collect()
}
