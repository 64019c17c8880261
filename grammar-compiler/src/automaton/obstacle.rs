//! Why a start has no automaton.

/// The numbers are symbols of the normal form.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Obstacle {
    TooManyRules,
    /// With a symbol of the rule that the most frames are for, once that has been counted.
    TooManyStates(Option<u32>),
    /// This symbol piles up inside itself, with no point at which a stack could take over.
    UnclearNesting(u32),
    TooDeep(u32),
    TableTooLarge,
}

impl Obstacle {
    /// The reason, as a clause. `rule` names the user's rule that a symbol is a part of.
    pub fn describe<'a>(self, rule: impl Fn(u32) -> Option<&'a str>) -> String {
        let name =
            |symbol: u32| rule(symbol).map_or("a rule".to_owned(), |name| format!("`{name}`"));
        match self {
            Self::TooManyRules => "the grammar has too many rules to look for one".to_owned(),
            Self::TooManyStates(symbol) => match symbol.and_then(&rule) {
                Some(name) => format!("it would have too many states, most of all in `{name}`"),
                None => "it would have too many states".to_owned(),
            },
            Self::UnclearNesting(symbol) => format!(
                "{} nests, and the input so far does not always say how deeply",
                name(symbol)
            ),
            Self::TooDeep(symbol) => {
                format!("{} lies under too many unfinished rules", name(symbol))
            }
            Self::TableTooLarge => "its table would be larger than 512 KiB".to_owned(),
        }
    }
}
