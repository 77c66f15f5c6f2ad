//! The stages that run on tables of Unicode's facts.

use super::normal::Form;
use super::speller::{Normaliser, Recaser, Speller};
use super::title;
use solomonoff_runtime::private::draft::{Actions, Alphabet, Body, Draft};
use solomonoff_runtime::private::{Bounds, FIRST_CLASS};

/// `ΐ` is two bytes, and its title form six.
const TITLE_GROWTH: u32 = 3;

/// A function of any text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Native {
    Nfc,
    Nfd,
    Nfkc,
    Nfkd,
    Title,
}

impl Native {
    /// What messages call it.
    pub fn name(self) -> &'static str {
        match self {
            Native::Nfc => "`nfc`",
            Native::Nfd => "`nfd`",
            Native::Nfkc => "`nfkc`",
            Native::Nfkd => "`nfkd`",
            Native::Title => "`title`",
        }
    }

    fn form(self) -> Option<Form> {
        let composes = matches!(self, Native::Nfc | Native::Nfkc);
        let compatible = matches!(self, Native::Nfkc | Native::Nfkd);
        (self != Native::Title).then_some(Form { composes, compatible })
    }

    /// As a stage. Its delay has no bound: any number of marks may follow a letter.
    pub fn draft(self) -> Draft {
        let (alphabet, body, growth) = match self.form().map(Form::facts) {
            Some((facts, growth)) => {
                let alphabet = Alphabet { over_bytes: false, ranges: vec![[0, FIRST_CLASS]] };
                (alphabet, Body::Normal(facts), growth)
            }
            None => {
                let (alphabet, casing) = title::machine();
                (alphabet, Body::Title(casing), TITLE_GROWTH)
            }
        };
        let bounds = Bounds { max_delay: None, growth, surplus: 0 };
        Draft { alphabet, actions: Actions::default(), body, bounds, short_cut: None }
    }

    /// For building it into an automaton.
    pub fn speller(self) -> Box<dyn Speller> {
        match self.form() {
            Some(form) => Box::new(Normaliser::new(form)),
            None => {
                let (alphabet, casing) = title::machine();
                Box::new(Recaser(alphabet, casing))
            }
        }
    }
}
