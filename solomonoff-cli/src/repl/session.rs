//! What the entries of a session mean.

use crate::arguments::{Format, Source};
use crate::outcome::{Failure, Outcome, print};
use crate::{advice, explain, info, progress, report};
use clap::ValueEnum;
use solomonoff_compiler::{Compiled, Diagnostic, ErrorCode, Errors, Grammar, internal};
use std::path::PathBuf;

/// An input may have more outputs than anyone would wait for.
const MOST_OUTPUTS: usize = 100;

const HELP: &str = "\
let name = …;   define; `rule`, `use` and `#![…]` are kept too
assert …;       prove
EXPRESSION      compile, and make it the current grammar
> INPUT         run the current grammar
:all INPUT      run it as a relation
:explain INPUT  show what read and wrote each part
:info           show its engine and sizes
:export FORMAT  print it as rust, dot, att, att-foma, regex or grammar
:reload         compile it again, after its files have changed
:list           show the definitions
:clear          forget them
:quit           leave; so does Ctrl-D
A line that ends in \\ goes on in the next.
";

#[derive(Default)]
pub struct Session {
    attributes: String,
    /// The statements accepted so far, each ending in a newline.
    definitions: String,
    /// The last expression. It stays if it does not compile, for `:all`, `:explain` and `:reload`,
    /// unless it is no expression at all.
    current: Option<(Grammar, Result<Compiled, Errors>)>,
}

impl Session {
    /// Starts from the grammar on the command line, with a `.solo` file's definitions.
    pub fn load(&mut self, source: &Source, grammar: Grammar) -> Outcome<()> {
        let selected = self.select(grammar);
        if self.compiled().is_ok_and(|compiled| compiled.as_bytes().is_some()) {
            self.attributes += "#![bytes]\n";
        }
        if let Some(path) = source.grammar.as_ref().and_then(|path| path.to_str())
            && source.extension().as_deref() == Some("solo")
        {
            // A file of definitions alone is no grammar, but is a fine place to start from.
            let usable = self.define(&format!("use {path:?};")).is_ok();
            if usable && self.lacks_only_an_expression() {
                self.current = None;
                return Ok(());
            }
        }
        selected
    }

    /// Given that the file can be `use`d, this is its only possible syntax error.
    fn lacks_only_an_expression(&self) -> bool {
        let is_syntax = |errors: &Errors| errors.diagnostics()[0].code() == ErrorCode::Syntax;
        self.current.as_ref().is_some_and(|(_, compiled)| compiled.as_ref().is_err_and(is_syntax))
    }

    pub fn enter(&mut self, entry: &str) -> Outcome<()> {
        let entry = entry.trim_start();
        if let Some(input) = entry.strip_prefix('>') {
            return self.run(input.strip_prefix(' ').unwrap_or(input));
        }
        let (word, rest) = entry.split_once(char::is_whitespace).unwrap_or((entry, ""));
        match word {
            "" => Ok(()),
            "let" | "rule" | "use" => self.define(entry),
            "assert" => self.check("", entry).and_then(|_| print("proved\n")),
            ":all" => self.run_all(rest),
            ":explain" => explain::show(self.grammar()?, rest.as_bytes()).map(drop),
            ":info" => print(info::text(self.compiled()?)?),
            ":export" => self.export(rest.trim()),
            ":reload" => self.select(self.grammar()?.clone()),
            ":list" => print(format!("{}{}", self.attributes, self.definitions)),
            ":clear" => {
                *self = Session::default();
                Ok(())
            }
            ":help" => print(HELP),
            _ if word.starts_with("//") && !entry.contains('\n') => Ok(()),
            _ if word.starts_with("#!") => {
                self.check(&format!("{entry}\n"), "")?;
                self.attributes += &format!("{entry}\n");
                Ok(())
            }
            _ if word
                .strip_prefix(':')
                .is_some_and(|name| name.chars().all(char::is_alphabetic)) =>
            {
                Err(Failure::Message(format!("there is no command `{word}`; `:help` lists them")))
            }
            _ => self.try_expression(entry),
        }
    }

    fn with(&self, attribute: &str, ending: &str) -> Grammar {
        let text = format!("{}{attribute}{}{ending}", self.attributes, self.definitions);
        internal::named_text(text, "<repl>", PathBuf::new())
    }

    /// Compiles the session with one more attribute or statement. Returns the statement as it is
    /// to be kept: its semicolon may be left out, and any comment may hide it.
    fn check(&self, attribute: &str, statement: &str) -> Outcome<String> {
        let compile = |statement: String| {
            let grammar = self.with(attribute, &format!("{statement}\"\""));
            progress::during("compiling", || grammar.compile()).map(|_| statement)
        };
        let statement = statement.trim_end();
        let as_typed = compile(format!("{statement}\n"));
        if statement.is_empty() || statement.ends_with(';') || as_typed.is_ok() {
            return Ok(as_typed?);
        }
        Ok(compile(format!("{statement}{};\n", if statement.contains("//") { "\n" } else { "" }))?)
    }

    fn define(&mut self, statement: &str) -> Outcome<()> {
        self.check("", statement).map(|statement| self.definitions += &statement)
    }

    /// What is no expression may have been meant as input, and leaves the grammar as it is.
    fn try_expression(&mut self, entry: &str) -> Outcome<()> {
        let before = self.current.take();
        let Err(Failure::Grammar(errors)) = self.select(self.with("", entry)) else {
            return Ok(());
        };
        let is_malformed =
            |error: &Diagnostic| matches!(error.code(), ErrorCode::Syntax | ErrorCode::Undefined);
        // An error in another file can be mended there, and then `:reload` is wanted.
        let is_typed = |error: &Diagnostic| !internal::excerpt(error.location()).included;
        if before.is_none()
            || !errors.diagnostics().iter().any(|it| is_malformed(it) && is_typed(it))
        {
            return Err(errors.into());
        }
        self.current = before;
        report::failure(errors.into());
        report::plain("note: the grammar is unchanged; input for it starts with `> `\n");
        Ok(())
    }

    fn select(&mut self, grammar: Grammar) -> Outcome<()> {
        let compiled = progress::during("compiling", || grammar.compile());
        self.current = Some((grammar, compiled));
        self.compiled().map(drop)
    }

    fn current(&self) -> Outcome<&(Grammar, Result<Compiled, Errors>)> {
        let missing = || Failure::Message("there is no grammar yet: type an expression".to_owned());
        self.current.as_ref().ok_or_else(missing)
    }

    fn grammar(&self) -> Outcome<&Grammar> {
        Ok(&self.current()?.0)
    }

    fn compiled(&self) -> Outcome<&Compiled> {
        Ok(self.current()?.1.as_ref().map_err(Errors::clone)?)
    }

    fn run(&self, input: &str) -> Outcome<()> {
        let compiled = self.compiled()?;
        match compiled.apply_bytes(input.as_bytes()) {
            Ok(output) => print(quoted(&output)),
            Err(error) => {
                print(format!("{error}\n"))?;
                let accepts = |part: &[u8]| compiled.apply_bytes(part).is_ok();
                report::plain(advice::on_rejection(input.as_bytes(), accepts));
                Ok(())
            }
        }
    }

    fn run_all(&self, input: &str) -> Outcome<()> {
        let grammar = self.grammar()?;
        let relation = progress::during("compiling", || grammar.compile_relation())?;
        let mut outputs = relation.outputs_bytes(input.as_bytes()).into_iter().flatten();
        let shown: String =
            outputs.by_ref().take(MOST_OUTPUTS).map(|output| quoted(&output)).collect();
        let note = match outputs.next() {
            Some(_) => "… and more, which `solomonoff run --all` prints\n",
            None if shown.is_empty() => "input rejected\n",
            None => "",
        };
        print(shown + note)
    }

    fn export(&self, name: &str) -> Outcome<()> {
        let unknown =
            |_| Failure::Message(format!("there is no format `{name}`; `:help` lists them"));
        let format = Format::from_str(name, false).map_err(unknown)?;
        let binary =
            || Failure::Message("that format is binary; `solomonoff export` writes it".to_owned());
        print(self.grammar()?.export(format.as_text().ok_or_else(binary)?)?)
    }
}

fn quoted(output: &[u8]) -> String {
    match std::str::from_utf8(output) {
        Ok(text) => format!("{text:?}\n"),
        Err(_) => format!("b\"{}\"\n", output.escape_ascii()),
    }
}
