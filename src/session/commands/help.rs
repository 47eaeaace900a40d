//! `help` and `quit`.

use super::{Argument, COMMANDS, COMMON_FLAGS, Command, Group, Outcome, find_command};
use crate::session::{Call, Report, Table};
use crate::syntax::Keyword;

pub const HELP: Command = Command {
    name: "help",
    aliases: &["?"],
    group: Group::Session,
    operands: "[TOPIC]",
    argument: Argument::Topic,
    flags: &[],
    summary: "List the commands, or explain a command or a statement",
    details: "`help language` shows all that can be stated.",
    example: "help check\nhelp axiom",
    run: help,
};

pub const QUIT: Command = Command {
    name: "quit",
    aliases: &["exit"],
    group: Group::Session,
    operands: "",
    argument: Argument::Nothing,
    flags: &[],
    summary: "End the session",
    details: "Ctrl-D does the same.",
    example: "quit",
    run: |call| {
        call.no_argument()?;
        call.session.has_quit = true;
        Ok(Report::default())
    },
};

/// A statement as `help` explains it.
pub struct Topic {
    pub name: &'static str,
    pub operands: &'static str,
    pub summary: &'static str,
    /// A script, which a test runs.
    pub example: &'static str,
}

/// One entry for each first word of a statement.
pub const TOPICS: &[Topic] = &[
    Topic {
        name: "axiom",
        operands: "[LABEL:] C <= D",
        summary: "State what holds of all elements",
        example: "axiom Person <= exists parent.Person\n\
                  axiom roots: Founder == Person and forall parent.bottom\n\
                  axiom Person <= atmost 2 parent.top and not exists parent-*.{eve}\n\
                  axiom Cat or Dog <= owner some Person\n\
                  axiom disjoint Cat, Dog, Person\n\
                  axiom role parent o parent <= grandparent\n\
                  axiom transitive ancestor\n\
                  axiom range owner <= Person\n\
                  axiom types {Cat}, {Dog}, {} over Cat, Dog",
    },
    Topic {
        name: "assert",
        operands: "A(a), r(a, b)",
        summary: "State facts about individuals",
        example: "assert Person(ann), parent(ann, bob), parent*(bob, cid)\n\
                  assert (exists parent.Person)(cid), not parent(bob, ann), ann != bob",
    },
    Topic {
        name: "query",
        operands: "NAME: ATOMS | ATOMS",
        summary: "Name a union of conjunctive queries",
        example: "query loop: parent(?x, ?y), parent*(?y, ?x) | Founder(?x), ?x = ann\n\
                  query kin(?x): parent+(?x, cid)",
    },
    Topic {
        name: "concept",
        operands: "NAME, ...",
        summary: "Declare concept names, which is optional",
        example: "concept Person, 'Grand Parent'",
    },
    Topic { name: "role", operands: "NAME, ...", summary: "Declare roles", example: "role parent" },
    Topic {
        name: "individual",
        operands: "NAME, ...",
        summary: "Declare individuals",
        example: "individual ann, bob",
    },
    Topic {
        name: "data",
        operands: "NAME, ...",
        summary: "Declare data properties",
        example: "data age\naxiom Person <= exactly 1 age.xsd:integer\nassert age(ann, 42)",
    },
    Topic {
        name: "prefix",
        operands: "NAME: <IRI>",
        summary: "Abbreviate IRIs",
        example: "prefix ex: <http://example.org/>\nassert ex:Person(ex:ann)",
    },
    Topic {
        name: "label",
        operands: "NAME \"TEXT\"",
        summary: "Let a text stand for a name",
        example: "concept <http://example.org/C0042>\n\
             label C0042 \"red wine\"\n\
             assert 'red wine'(a)",
    },
    Topic {
        name: "opaque",
        operands: "NAME \"TEXT\"",
        summary: "Keep an OWL axiom that is not understood",
        example: "opaque HasKey \"HasKey(Person () (passport))\"",
    },
];

fn help(call: &mut Call) -> Outcome {
    let word = call.title().to_lowercase();
    let mut report = Report::default();
    if let Some(command) = find_command(&word) {
        describe(&mut report, command);
    } else if let Some(topic) = TOPICS.iter().find(|topic| topic.name == word) {
        report.heading(format!("{} {}", topic.name, topic.operands));
        report.say(format!("{}.", topic.summary));
        add_example(&mut report, topic.example);
    } else if word == "language" || Keyword::from_text(&call.title()).is_some() {
        for topic in TOPICS {
            report.heading(topic.summary);
            report.verbatim(indented(topic.example));
        }
    } else if word.is_empty() {
        overview(&mut report);
    } else {
        let topics = TOPICS.iter().map(|topic| topic.name).chain(["language"]);
        let known = COMMANDS.iter().map(|command| command.name).chain(topics);
        let error = call.error(format!("there is no help on `{word}`"));
        return Err(error.with_help("`help` lists all topics").suggesting(&word, known).into());
    }
    Ok(report)
}

fn overview(report: &mut Report) {
    let mut list = |title: &str, rows: Vec<(&str, &str)>| {
        if !rows.is_empty() {
            let lines = rows.iter().map(|(name, summary)| format!("  {name:<19}{summary}"));
            report.heading(title);
            report.verbatim(lines.collect::<Vec<_>>().join("\n"));
        }
    };
    list("State", TOPICS[..3].iter().map(|topic| (topic.name, topic.summary)).collect());
    for group in [Group::Decide, Group::Reduce, Group::Look, Group::Session] {
        let members = COMMANDS.iter().filter(|command| command.group == group);
        list(&format!("{group:?}"), members.map(|member| (member.name, member.summary)).collect());
    }
    report.say("`help NAME` has details and an example, and `help language` all statements.");
    report.field("commands", COMMANDS.iter().map(|command| command.name).collect::<Vec<_>>());
}

fn describe(report: &mut Report, command: &Command) {
    report.heading(command.usage());
    report.say(format!("{}. {}", command.summary, command.details));
    let mut options = Table::new("", &["option", "meaning"]);
    for flag in command.flags.iter().chain(COMMON_FLAGS) {
        let value = match flag.value {
            Some(_) if !flag.choices.is_empty() => format!(" {}", flag.choices.join("|")),
            Some(placeholder) => format!(" {placeholder}"),
            None => String::new(),
        };
        options.row([&format!("--{}{value}", flag.name), flag.help]);
    }
    report.table(options);
    add_example(report, command.example);
}

fn add_example(report: &mut Report, example: &str) {
    report.heading("Example");
    report.verbatim(indented(example));
    report.field("example", example);
}

fn indented(lines: &str) -> String {
    format!("  {}", lines.replace('\n', "\n  "))
}
