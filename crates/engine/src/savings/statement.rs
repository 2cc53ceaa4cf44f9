//! Everything that an account holds, and what its owner should know of it.

use payrill_client::Address;

use super::book::Book;
use super::rewards::{self, Reward};
use super::saver::Saver;
use super::{arrivals, idle};
use crate::amount::Currency;
use crate::engine::Engine;
use crate::error::Result;
use crate::remedy::{Remark, Remedy};

#[derive(Clone, Debug)]
pub struct Statement {
    /// The contract's books, and then one for each token that came without one.
    pub books: Vec<Book>,
    /// What is left of tokens that the owner has had the account forget.
    pub forgotten: Vec<(Currency, i128)>,
    pub rewards: Vec<Reward>,
}

impl Statement {
    /// `named` is a token to look for, in case it came long ago by plain transfer.
    pub fn read(engine: &Engine, saver: &Saver, named: Option<&Address>) -> Result<Self> {
        let (mut books, mut forgotten) = (Book::all(engine, saver)?, Vec::new());
        let booked = Vec::from_iter(books.iter().map(|book| book.token.address()));
        for mut arrival in arrivals::find(engine, saver, &booked, named)? {
            // The owner did not choose this token, so what it calls itself counts for nothing.
            arrival.token.code.clone_from(&arrival.token.symbol);
            match arrival.is_forgotten {
                true => forgotten.push((arrival.token, arrival.amount)),
                false => books.push(Book::all_idle(arrival.token, arrival.amount)),
            }
        }
        Ok(Self {
            books,
            forgotten,
            rewards: rewards::due(engine, saver)?,
        })
    }

    /// Why each book has idle money, in the order of the books.
    pub fn idle_reasons(&self, engine: &Engine, saver: &Saver) -> Result<Vec<Vec<Remark>>> {
        self.books
            .iter()
            .map(|book| idle::reasons(engine, saver, book))
            .collect()
    }

    /// What waits for the owner's decision.
    pub fn warnings(&self, saver: &Saver) -> Vec<Remark> {
        let mut warnings = Vec::new();
        for book in &self.books {
            for position in &book.positions {
                let (pool, fall) = (&position.pool.address, book.token.show(position.fall()));
                let text = match (position.impaired, position.funded) {
                    (true, true) => format!(
                        "{pool} is {fall} below its cost, and gets no more unless it recovers"
                    ),
                    (true, false) => {
                        format!("{pool} was left at a loss of {fall}, and gets no more")
                    }
                    _ if position.inherited => {
                        format!("{pool} was a former owner's choice, and gets no more")
                    }
                    _ => continue,
                };
                warnings.push(Remark::new(text, Remedy::AcceptPool(pool.clone())));
            }
        }
        if !saver.is_guarded() && !saver.settings.closed {
            let text = "the account runs 0.1.0, whose keeper can leave a pool at a loss";
            warnings.push(Remark::new(text, Remedy::Upgrade));
        }
        warnings
    }
}
