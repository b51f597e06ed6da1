//! `binxml man`: one page for all the subcommands, with the flags that they share given once.

use clap::{Arg, Args, Command};

use crate::flags::Flags;

fn escaped(text: impl ToString) -> String {
    let line = |line: &str| {
        let guard = if line.starts_with(['.', '\'']) { r"\&" } else { "" };
        format!("{guard}{}\n", line.replace('\\', r"\e").replace('-', r"\-").replace('`', r"\(ga"))
    };
    text.to_string().lines().map(line).collect()
}

fn as_it_is(text: impl ToString) -> String {
    format!(".PP\n.nf\n{}.fi\n", escaped(text))
}

fn entry(argument: &Arg) -> String {
    let short = argument.get_short().map(|short| format!("-{short}, ")).unwrap_or_default();
    let mut help = argument.get_help().map(ToString::to_string).unwrap_or_default();
    if argument.get_action().takes_values() {
        let values: Vec<_> = argument.get_possible_values().iter().map(|value| value.get_name().to_owned()).collect();
        help.extend((!values.is_empty()).then(|| format!(" [one of: {}]", values.join(", "))));
        help.extend(argument.get_default_values().iter().map(|value| format!(" [default: {}]", value.display())));
    }
    format!(".TP\n.B\n{}{}", escaped(format!("{short}{argument}")), escaped(help.trim_start()))
}

fn listed(command: &Command) -> impl Iterator<Item = &Arg> {
    command.get_arguments().filter(|argument| !argument.is_hide_set() && argument.get_id() != "help")
}

fn describe(command: &Command, shared: &Command, page: &mut String) {
    for inner in command.get_subcommands().filter(|inner| inner.get_name() != "help") {
        if inner.has_subcommands() {
            describe(inner, shared, page);
            continue;
        }
        let is_shared = |argument: &&Arg| listed(shared).any(|other| other.get_id() == argument.get_id());
        let has_shared = listed(inner).filter(is_shared).count() == listed(shared).count();
        let usage = inner.clone().render_usage().to_string();
        *page += &format!(".SS\n{}", escaped(usage.trim_start_matches("Usage: ")));
        page.extend(inner.get_about().map(|about| escaped(format!("{about}."))));
        *page += if has_shared { "It also takes the flags under OPTIONS.\n" } else { "" };
        page.extend(listed(inner).filter(|argument| !(has_shared && is_shared(argument))).map(entry));
        page.extend(inner.get_after_help().map(as_it_is));
    }
}

pub fn page(mut command: Command) -> String {
    let mut shared = Flags::augment_args(Command::new("shared"));
    [&mut command, &mut shared].into_iter().for_each(Command::build);
    let mut page = format!(".TH BINXML 1 \"\" \"binxml {}\"\n", env!("CARGO_PKG_VERSION"));
    page += ".SH NAME\nbinxml \\- convert XML to WBXML, Fast Infoset, EXI or pack, and back\n";
    page += ".SH SYNOPSIS\n.B binxml\n.I COMMAND\n.RI [ ARGUMENT ...]\n.SH DESCRIPTION\n";
    page += "The format of an input is told from its first bytes, and gzip is unwrapped.\n";
    page += "No INPUT, or \\-, is standard input.\n";
    page.extend(command.get_after_help().map(as_it_is));
    page += ".SH COMMANDS\n";
    describe(&command, &shared, &mut page);
    page += ".SH OPTIONS\n";
    let mut heading = None;
    for argument in listed(&shared) {
        if std::mem::replace(&mut heading, argument.get_help_heading()) != heading {
            page.extend(heading.map(|heading| format!(".SS\n{}", escaped(heading))));
        }
        page += &entry(argument);
    }
    page
}
