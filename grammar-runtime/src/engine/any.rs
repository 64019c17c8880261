//! Any of the machines that give a verdict, for a grammar whose starts need different ones, for one that
//! is loaded at run time, and for types that cannot name theirs.

use super::{
    CachedChart, Chart, Expects, Finite, Full, Halt, Machine, Needs, Outlook, Pushdown, Recognizer,
    Space, Token, Work,
};
use grammar_tables::{Alphabet, AutomatonTables, ChartTables, Class, IS_FAST, Kind};

#[derive(Clone, Copy)]
pub struct AnyMachine<'t> {
    state: State<'t>,
    /// A `match` on the state would link every machine, and this links only the one that it holds.
    view: for<'a, 'b> fn(&'a mut State<'b>) -> &'a mut (dyn Recognizer + 'b),
    needs: Needs,
    size: usize,
}

macro_rules! machines {
    ($($name:ident),*) => {
        #[derive(Clone, Copy)]
        enum State<'t> {
            $($name($name<'t>),)*
        }

        $(impl<'t> From<$name<'t>> for AnyMachine<'t> {
            #[inline]
            fn from(machine: $name<'t>) -> Self {
                Self {
                    needs: machine.needs(),
                    size: machine.size(),
                    state: State::$name(machine),
                    view: |state| match state {
                        State::$name(machine) => machine,
                        _ => unreachable!("the view was made with the state"),
                    },
                }
            }
        })*
    };
}

machines!(Finite, Pushdown, Chart, CachedChart);

impl<'t> AnyMachine<'t> {
    /// The fastest that `start` has.
    #[inline]
    pub fn new(
        alphabet: &'t Alphabet<'t>,
        automaton: &'t AutomatonTables<'t>,
        chart: &'t ChartTables<'t>,
        start: usize,
    ) -> Self {
        match automaton.start(start) {
            Some(_) => Pushdown::new(alphabet, automaton, start).into(),
            None if IS_FAST => CachedChart::new(alphabet, chart, start).into(),
            None => Chart::new(chart, start).into(),
        }
    }

    #[inline]
    fn get(&mut self) -> &mut (dyn Recognizer + 't) {
        (self.view)(&mut self.state)
    }
}

impl Machine for AnyMachine<'_> {
    #[inline]
    fn step(&mut self, space: Space<'_>, token: Token, work: &mut Work) -> Result<(), Halt> {
        self.get().step(space, token, work)
    }

    fn try_step(
        &mut self,
        space: Space<'_>,
        kind: Kind,
        class: Class,
        work: &mut Work,
    ) -> Result<(), Halt> {
        self.get().try_step(space, kind, class, work)
    }

    #[inline]
    fn skim(&mut self, space: Space<'_>, bytes: &[u8], at: usize, is_text: bool) -> usize {
        self.get().skim(space, bytes, at, is_text)
    }

    fn reclaim(&mut self, space: Space<'_>, work: &mut Work) -> Option<usize> {
        self.get().reclaim(space, work)
    }

    fn write_out(&mut self, space: Space<'_>) -> Result<usize, Full> {
        self.get().write_out(space)
    }
}

impl Expects for AnyMachine<'_> {
    fn outlook<'a>(&'a mut self, space: Space<'a>) -> Result<Outlook<'a>, Full> {
        self.get().outlook(space)
    }
}

impl Recognizer for AnyMachine<'_> {
    fn needs(&self) -> Needs {
        self.needs
    }

    fn size(&self) -> usize {
        self.size
    }

    fn is_sentence(&mut self, space: Space<'_>) -> Result<bool, Full> {
        self.get().is_sentence(space)
    }

    #[cfg(feature = "alloc")]
    fn live_words<'a>(&mut self, space: Space<'a>) -> &'a mut [u32] {
        self.get().live_words(space)
    }

    fn peak(&mut self, length: usize) -> usize {
        self.get().peak(length)
    }
}
